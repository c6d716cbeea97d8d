// A language's parser for concrete syntax.
import { InputError, LimitError } from '../term/errors.js';
import type { Source, Span } from '../term/position.js';
import { Lines } from './lines.js';
import { type Modules, describeThrown } from './modules.js';
import { fromPeggyError, isPeggyError } from './parser-errors.js';
import { ACT, parserSource } from './parser-source.js';
import { isNodeTree } from './tree.js';

export interface Parser {
  /** The grammar's file. */
  readonly file: string;
  /** Of the language's programs, with its dot. */
  readonly extension: string;
  /** What the grammar's actions make of a program. It is not sort-checked yet. */
  readonly parse: (source: Source) => unknown;
}

const isOverflow = (error: unknown): boolean => error instanceof RangeError && error.message.includes('call stack');

/** Many grammars let a token take the white space after it, which is no part of the node. */
function trimmedSpan(lines: Lines, start: number, end: number): Span {
  const { text } = lines.source;
  let [from, to] = [start, end];
  while (from < to && text.charCodeAt(to - 1) <= 32) to--;
  while (from < to && text.charCodeAt(from) <= 32) from++;
  return lines.span(from, to);
}

export function loadParser(grammar: Source, extension: string, modules: Modules): Parser {
  const { file } = grammar;
  // The program that is being parsed, and what the running action has matched of it.
  let lines: Lines;
  let [from, to] = [0, 0];
  const span = (): Span => trimmedSpan(lines, from, to);
  const act = (start: number, end: number, line: number, action: () => unknown): unknown => {
    [from, to] = [start, end];
    try {
      const result = action();
      // A copy, since an action may return the same object each time.
      return isNodeTree(result) && !result.$span ? { ...result, $span: span() } : result;
    } catch (error) {
      if (isPeggyError(error) || isOverflow(error)) throw error;
      throw new InputError(`the action at ${file}:${line} threw ${describeThrown(error)}`, lines.place(start, end));
    }
  };
  const generated = modules.run(file, parserSource(grammar), { [ACT]: act, span }) as {
    parse: (text: string) => unknown;
  };

  const parse = (source: Source): unknown => {
    lines = new Lines(source);
    to = 0;
    try {
      return generated.parse(source.text);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (isPeggyError(error)) throw fromPeggyError(error, lines);
      if (!isOverflow(error)) throw new InputError(`on ${source.file}, ${file} threw ${describeThrown(error)}`);
      throw new LimitError(
        `${source.file} nests too deeply for the parser's stack, near line ${lines.span(to, to).line}; ` +
          `if it is only long, let ${file} repeat with \`*\` where it recurses`,
      );
    }
  };
  return { file, extension, parse };
}

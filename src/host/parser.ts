// A language's parser for concrete syntax.
import { InputError, LimitError } from '../term/errors.js';
import { checkMemory } from '../term/limits.js';
import type { Source, Span } from '../term/position.js';
import { Lines } from '../syntax/lines.js';
import { describeThrown } from '../core/companion.js';
import type { Parser } from '../core/host.js';
import { type Modules, modulesOf } from './modules.js';
import { fromPeggyError, isOverflow, isPeggyError } from '../syntax/parser-errors.js';
import { ACT, parserSource } from './parser-source.js';
import { type Origin, parseRespelling } from '../syntax/respell.js';
import { ODD_SPACES } from '../syntax/spelling.js';
import { isNodeTree } from '../core/tree.js';
import { watched } from './watchdog.js';

const isBlank = (character: string): boolean => character <= ' ' || (character > '~' && ODD_SPACES.includes(character));

/** Many grammars let a token take the white space after it, which is no part of the node. */
function trimmedSpan(lines: Lines, start: number, end: number): Span {
  const { text } = lines.source;
  let [from, to] = [start, end];
  while (from < to && isBlank(text[to - 1])) to--;
  while (from < to && isBlank(text[from])) from++;
  return lines.span(from, to);
}

export function loadParser(grammar: Source, extension: string, modules: Modules): Parser {
  const { file } = grammar;
  // The program that is being parsed, and what the running action has matched of it.
  let lines: Lines;
  let origin: Origin;
  let [from, to] = [0, 0];
  const span = (): Span => trimmedSpan(lines, origin(from), origin(to));
  const perform = watched(`an action of ${file}`, (action: () => unknown) => action());
  const act = (start: number, end: number, line: number, action: () => unknown): unknown => {
    [from, to] = [start, end];
    checkMemory(lines.source.file);
    try {
      const result = perform(action);
      // A copy, since an action may return the same object each time.
      return isNodeTree(result) && !result.$span ? { ...result, $span: span() } : result;
    } catch (error) {
      if (isPeggyError(error) || isOverflow(error)) throw error;
      throw new InputError(
        `the action at ${file}:${line} threw ${describeThrown(error)}`,
        lines.place(origin(start), origin(end)),
      );
    }
  };
  const code = parserSource(grammar);
  const generated = watched(`loading ${file}`, () => modules.run(file, code, { [ACT]: act, span }))() as {
    parse: (text: string) => unknown;
  };
  // Each action starts the clock again, so a long program is no reason to stop.
  const parseText = watched(`a predicate, initializer or rule of ${file}`, generated.parse);

  const parse = (source: Source): unknown => {
    lines = new Lines(source);
    to = 0;
    try {
      const outcome = parseRespelling(source.text, (text, textOrigin) => {
        origin = textOrigin;
        return parseText(text);
      });
      if ('tree' in outcome) return outcome.tree;
      throw fromPeggyError(outcome.error, lines, outcome.origin);
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) throw error;
      if (!isOverflow(error)) throw new InputError(`on ${source.file}, ${file} threw ${describeThrown(error)}`);
      throw new LimitError(
        `${source.file} nests too deeply for the parser's stack, near line ${lines.span(to, to).line}; ` +
          `if it is only long, let ${file} repeat with \`*\` where it recurses`,
      );
    }
  };
  const parser = { file, extension, parse };
  modulesOf.set(parser, modules);
  return parser;
}

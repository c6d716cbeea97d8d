// Programs in a language's own syntax: by its grammar and its printer, or else by its written forms.
import { type Companion, type ParseTools, describeThrown } from '../core/companion.js';
import { InputError, LimitError } from '../term/errors.js';
import { locateFresh } from '../term/locate.js';
import type { Source } from '../term/position.js';
import { type Term, isNode, name, nameText } from '../term/term.js';
import { childrenOf, fold, someSubterm, withChildren } from '../term/walk.js';
import type { Language } from '../core/language.js';
import { Lines } from './lines.js';
import { readTerm } from './notation.js';
import { type Parser, paths } from '../core/host.js';
import { type NodeTree, fromTree, toTree } from '../core/tree.js';
import { isOverflow } from './parser-errors.js';

/** An accented letter has two encodings, which look alike and so must be one name. */
function withComposedNames(program: Term): Term {
  return fold<Term, Term>(program, (term) => {
    if (typeof term !== 'object') return { result: typeof term === 'symbol' ? name(nameText(term).normalize()) : term };
    return { parts: childrenOf(term), combine: (parts) => withChildren(term, parts) };
  });
}

export function parseTools(source: Source): ParseTools {
  const lines = new Lines(source);
  const within = (offset: number): number => Math.min(Math.max(Math.trunc(offset) || 0, 0), source.text.length);
  return {
    span: (start, end) => lines.span(within(start), within(end)),
    fail: (reason, start, end = start + 1) => {
      throw new InputError(String(reason), lines.place(within(start), within(end)));
    },
  };
}

/** The parser that the companion in `file` exports. */
export function companionParser(parse: NonNullable<Companion['parse']>, file: string, extension: string): Parser {
  const parseSource = (source: Source): unknown => {
    try {
      return parse(source.text, parseTools(source));
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) throw error;
      if (isOverflow(error))
        throw new LimitError(`${source.file} nests too deeply for the stack of \`parse\` in ${file}`);
      throw new InputError(`on ${source.file}, \`parse\` of ${file} threw ${describeThrown(error)}`);
    }
  };
  return { file, extension, parse: parseSource };
}

/** Each constructor gets a position of its own. */
export function parseConcrete(language: Language, parser: Parser, source: Source): Term {
  const tree = parser.parse(source);
  try {
    const term = fromTree(language, tree, language.program, { source });
    locateFresh(term);
    return source.text === source.text.normalize() ? term : withComposedNames(term);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const program = error.place ? '' : ` of ${source.file}`;
    throw new InputError(`${parser.file} made a wrong tree${program}: ${error.reason}`, error.place);
  }
}

/** That of programs in concrete syntax, if there is any. */
export const extensionOf = ({ parser, written }: Language): string | undefined => (parser ?? written)?.extension;

/** A `.term` file is in term notation, and so is every file of a language that has no concrete syntax. */
export function parseProgram(language: Language, source: Source, sort = language.program): Term {
  const { parser, written } = language;
  if (paths.extname(source.file).toLowerCase() === '.term') return readTerm(language, source, { sort });
  if (parser && sort === language.program) return parseConcrete(language, parser, source);
  return written ? written.parse(source, sort) : readTerm(language, source, { sort });
}

/** What a run is to end in, in term notation or in written forms. */
export function parseResult(language: Language, source: Source): Term {
  try {
    return readTerm(language, source, { runtime: true });
  } catch (error) {
    const { written, constructors, program } = language;
    if (!(error instanceof InputError) || !written) throw error;
    try {
      return written.parse(source, program, true);
    } catch (other) {
      throw constructors.has(/^\s*(\p{L}*)/u.exec(source.text)?.[1] ?? '') ? error : other;
    }
  }
}

/** Whether programs are printed in written forms. They would not be what a grammar of the language's own reads. */
export const printsWritten = (language: Language): boolean =>
  !!language.written && !language.parser && !language.companion?.print;

export const hasPrinter = (language: Language): boolean => !!language.companion?.print || printsWritten(language);

/** `program` in concrete syntax, if there is a printer and it can write it. */
export function printConcrete(language: Language, program: Term): string | undefined {
  const { companion, written } = language;
  if (written && printsWritten(language)) return isNode(program) ? written.print(program, language.program) : undefined;
  if (!companion?.print || someSubterm(program, (term) => isNode(term) && term.ctor.runtime)) return undefined;
  try {
    const text = companion.print(toTree(program) as NodeTree);
    return typeof text === 'string' ? text : undefined;
  } catch {
    // A broken printer must not hide the counterexample that it was to show. `round-trip` reports it.
    return undefined;
  }
}

// Programs in a language's own syntax: reading them with its grammar, and writing them with its printer.
import { InputError } from '../term/errors.js';
import { locate, spanChildren } from '../term/locate.js';
import type { Source } from '../term/position.js';
import { type Term, isNode, name, nameText } from '../term/term.js';
import { childrenOf, fold, someSubterm, withChildren } from '../term/walk.js';
import type { Language } from '../core/language.js';
import { readTerm } from './notation.js';
import { type Parser, paths } from '../core/host.js';
import { type NodeTree, fromTree, toTree } from '../core/tree.js';

/** An accented letter has two encodings, which look alike and so must be one name. */
function withComposedNames(program: Term): Term {
  return fold<Term, Term>(program, (term) => {
    if (typeof term !== 'object') return { result: typeof term === 'symbol' ? name(nameText(term).normalize()) : term };
    return { parts: childrenOf(term), combine: (parts) => withChildren(term, parts) };
  });
}

/** Each constructor gets a position of its own. */
export function parseConcrete(language: Language, parser: Parser, source: Source): Term {
  const tree = parser.parse(source);
  try {
    const term = fromTree(language, tree, language.program, { source });
    return locate(spanChildren(source.text === source.text.normalize() ? term : withComposedNames(term)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const program = error.place ? '' : ` of ${source.file}`;
    throw new InputError(`${parser.file} made a wrong tree${program}: ${error.reason}`, error.place);
  }
}

/** A `.term` file is in term notation, and so is every file of a language that has no grammar. */
export function parseProgram(language: Language, source: Source): Term {
  const { parser } = language;
  return parser && paths.extname(source.file).toLowerCase() !== '.term'
    ? parseConcrete(language, parser, source)
    : readTerm(language, source);
}

/** `program` in concrete syntax, if there is a printer and it can write it. */
export function printConcrete({ companion }: Language, program: Term): string | undefined {
  if (!companion?.print || someSubterm(program, (term) => isNode(term) && term.ctor.runtime)) return undefined;
  try {
    const text = companion.print(toTree(program) as NodeTree);
    return typeof text === 'string' ? text : undefined;
  } catch {
    // A broken printer must not hide the counterexample that it was to show. `round-trip` reports it.
    return undefined;
  }
}

// Functions that a semantics declares `native`, and its companion defines.
import { InputError, LimitError } from '../term/errors.js';
import { limits, pastLimit } from '../term/limits.js';
import { printTerm } from '../term/print.js';
import { SIGNAL } from '../term/sort.js';
import { type Node, type Term, matchTypeOf } from '../term/term.js';
import { type Placed, placedChildren } from '../core/builds.js';
import { boundedInteger } from '../core/builtins.js';
import { type Companion, describeThrown } from '../core/companion.js';
import type { CompanionNative, Language } from '../core/language.js';
import { didYouMean } from '../core/suggest.js';
import { type Tree, fromTree, toTree } from '../core/tree.js';

const MAX_SHOWN = 80;
const RUNTIME = { runtime: true };

type Declared = Pick<CompanionNative, 'name' | 'place' | 'parameters' | 'result' | 'total'>;

function definitionOf({ name, place }: Declared, companion: Companion | undefined): (...args: Tree[]) => unknown {
  if (!companion) throw new InputError('a native function needs a `companion "FILE.ts"` that defines it', place);
  const { functions = {} } = companion;
  if (Object.hasOwn(functions, name)) return functions[name].bind(functions) as (...args: Tree[]) => unknown;
  const hint = didYouMean(name, Object.keys(functions));
  throw new InputError(`the companion's \`functions\` has no \`${name}\`${hint}`, place);
}

/** Graphs get an early exit only where the rules show a signal, so one from elsewhere would leave the graph. */
function refuseNewSignals(result: Placed): void {
  const pending = [result];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { ctor } = next.term as Node;
    if (matchTypeOf(next.term) === SIGNAL && !next.sort.signals.has(ctor))
      throw new InputError(`no rule raises \`${ctor.name}\` at sort \`${next.sort.name}\`; raise it in a rule instead`);
    for (const child of placedChildren(next)) if (typeof child.term === 'object') pending.push(child);
  }
}

export function nativeFunction(
  declared: Declared,
  companion: Companion | undefined,
  language: Pick<Language, 'constructors'>,
): CompanionNative {
  const { name, place, parameters, result: sort } = declared;
  const compute = definitionOf(declared, companion);
  const what = `the native function \`${name}\``;
  const raises = [...language.constructors.values()].some((ctor) => ctor.matchType === SIGNAL);
  const failure = (args: readonly Term[], problem: string): InputError => {
    const shown = args.map((arg) => printTerm(arg)).join(', ');
    const cut = shown.length > MAX_SHOWN ? `${shown.slice(0, MAX_SHOWN)}…` : shown;
    return new InputError(`the native call \`${name}(${cut})\` ${problem}`, place);
  };
  const apply: CompanionNative['apply'] = (args, world) => {
    // A signal fits every sort, but a function that is promised a number cannot compute with one.
    if (raises && args.some((arg, i) => parameters[i].kind !== 'declared' && matchTypeOf(arg) === SIGNAL))
      return undefined;
    let tree: unknown;
    try {
      tree = compute(...args.map(toTree));
    } catch (error) {
      throw error instanceof LimitError ? error : failure(args, `threw ${describeThrown(error)}`);
    }
    if (tree === undefined && declared.total)
      throw failure(args, 'has no result, though the function is declared `total`');
    if (tree === undefined) return undefined;
    if (typeof tree === 'bigint') boundedInteger(tree, what);
    if (typeof tree === 'string' && tree.length > limits['string-length'])
      throw pastLimit('string-length', what, 'characters in a string');
    try {
      const term = fromTree(language, tree, sort, RUNTIME);
      if (raises && typeof term === 'object') refuseNewSignals({ term, sort });
      return { term, world };
    } catch (error) {
      throw error instanceof InputError ? failure(args, `gave a wrong result: ${error.reason}`) : error;
    }
  };
  return { kind: 'native', pure: true, ...declared, apply };
}

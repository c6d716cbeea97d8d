// Abstractions that users write, on trees.
import type { Language } from '../core/language.js';
import { describeThrown } from '../core/companion.js';
import { didYouMean } from '../core/suggest.js';
import { type NodeTree, type Tree, describeValue, fromTree, toTree } from '../core/tree.js';
import { InputError, LimitError } from '../term/errors.js';
import type { Sort } from '../term/sort.js';
import { type Term, isNode, isStar, node } from '../term/term.js';
import { childrenOf, fold, withChildren } from '../term/walk.js';
import { type Abstraction, forgetting, topStore } from './abstraction.js';
import { type Beta, defaultBeta } from './beta.js';

/**
 * How an abstraction departs from value irrelevance. In its trees `undefined` is what is not known, and a map may have
 * more entries than it shows.
 *
 * @example
 * const zeros: CustomAbstraction = { value: (value) => (value.$ === 'Num' && value.int === 0n ? value : undefined) };
 */
export interface CustomAbstraction {
  /** Constructors, or whole sorts, whose evaluation is skipped. */
  readonly skip?: readonly string[];
  /** What to keep of a value that is made by a constructor. Default: nothing. */
  readonly value?: (value: NodeTree) => Tree;
  /** What to keep of a component of the state. Default: nothing. */
  readonly state?: (component: string, content: Tree) => Tree;
  /** Every result that a call of a function may have, or `undefined` for any. */
  readonly call?: (name: string, args: readonly Tree[]) => readonly Tree[] | undefined;
  /** How many forms `value` leaves one value, and `state` one variable. `termination` bounds graphs by it. Default: 4. */
  readonly variety?: number;
}

const KEYS = ['skip', 'value', 'state', 'call', 'variety'];
/** Generated programs have about this many variables. */
const VARIABLES = 3;

/** Runs a user's code, and says whose fault it is if that throws. */
export function blaming<Result>(who: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof LimitError) throw new LimitError(`in ${who}, ${error.message}`);
    throw new InputError(
      error instanceof InputError
        ? `${who} gave a wrong result: ${error.reason}`
        : `${who} threw ${describeThrown(error)}`,
    );
  }
}

/** Where a value was made is no part of it. */
function withoutPositions(root: Term): Term {
  return fold<Term, Term>(root, (term) => ({
    parts: childrenOf(term),
    combine: (children) => (isNode(term) ? node(term.ctor, children) : withChildren(term, children)),
  }));
}

function validate(language: Language, name: string, custom: CustomAbstraction): void {
  if (typeof custom !== 'object' || custom === null)
    throw new InputError(`the abstraction \`${name}\` must be an object`);
  const stray = Object.keys(custom).find((key) => !KEYS.includes(key));
  if (stray)
    throw new InputError(`the abstraction \`${name}\` has an unknown part \`${stray}\`${didYouMean(stray, KEYS)}`);
  const known = [...language.constructors.keys(), ...language.sorts.map((sort) => sort.name)];
  const unknown = [custom.skip ?? []].flat().find((skipped) => !known.includes(skipped));
  if (unknown !== undefined) {
    throw new InputError(
      `the abstraction \`${name}\` skips \`${unknown}\`, which is no constructor or sort${didYouMean(String(unknown), known)}`,
    );
  }
}

export function customAbstraction(language: Language, name: string, custom: CustomAbstraction): Abstraction {
  validate(language, name, custom);
  const { value, state, call, variety = 4 } = custom;
  const skip = [custom.skip ?? []].flat();
  const termOf = (tree: Tree, sort: Sort): Term =>
    withoutPositions(fromTree(language, tree, sort, { runtime: true, abstract: true }));
  const asking = <Result>(part: string, attempt: () => Result): Result =>
    blaming(`\`${part}\` of the abstraction \`${name}\``, attempt);

  const keeps = (term: Term, sort: Sort): Term | undefined => {
    const kept =
      value && isNode(term) && sort.steps
        ? asking('value', () => termOf(value(toTree(term) as NodeTree), sort))
        : undefined;
    return isStar(kept) ? undefined : kept;
  };
  const beta: Beta = (premise, args) =>
    asking('call', () => {
      const results: unknown = call?.(premise.callee.name, args.map(toTree)) ?? undefined;
      if (results !== undefined && !Array.isArray(results))
        throw new InputError(`expected an array or \`undefined\`, but found ${describeValue(results)}`);
      return results?.map((result: Tree) => termOf(result, premise.sort));
    }) ?? defaultBeta(premise, args);
  const top = topStore(language);
  const store: Abstraction['store'] = (parts) =>
    state
      ? language.components.map(({ name, sort }, i) =>
          asking('state', () => termOf(state(name, toTree(parts[i])), sort)),
        )
      : top;
  const slots = language.components.reduce((sum, { sort }) => sum + (sort.kind === 'Map' ? VARIABLES : 1), 0);

  return {
    name: `the abstraction \`${name}\``,
    term: forgetting(language, { hides: (ctor) => skip.includes(ctor.name) || skip.includes(ctor.sort.name), keeps }),
    store,
    beta,
    variety: { values: value ? variety : 1, states: state ? variety ** slots : 1 },
  };
}

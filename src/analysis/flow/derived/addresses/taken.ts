// The addresses that the step under way takes. They have no entries yet, and only its own slots tell them from older ones.
import type { DefinedFunction } from '../../../../core/language.js';
import { isCall, reachedFrom } from '../../../../core/premises.js';
import { once } from '../../../../term/once.js';
import type { Slot, Slots } from '../slots.js';
import type { Block, Site } from '../terms.js';
import { MAX_OFFSET } from './arithmetic.js';
import { isBuiltIn } from './heaps.js';

/** A step may unfold this many calls of recursive functions, while it makes no more than this many choices. */
const [MAX_UNFOLDED, MAX_CHOICES] = [4 * MAX_OFFSET, 6];

interface Taken {
  readonly blocks: Set<Block>;
  /** The keys from `fresh` that the step must be seen to put into their heap, if it keeps them. */
  readonly owed: Map<Slot, { readonly key: Site; isKept: boolean }>;
  unfolded: number;
  /** How many choices the step had made before it unfolded the first. */
  choices?: number;
}

export const takenBy = (slots: Slots): Taken =>
  slots.remember('taken', [], (): Taken => ({ blocks: new Set(), owed: new Map(), unfolded: 0 }));

/** The updates that a step has made to `map`, the last first, and what they are made to. */
export function updatesIn(map: Slot): { updates: (readonly Slot[])[]; base: Slot } {
  const updates = [];
  let base = map;
  for (; base.built; base = base.built.args[0]) updates.push(base.built.args.slice(1));
  return { updates, base };
}

/** Whether the step that has built `map` has made an entry for `key`, which it has just taken. */
export function isWritten(map: Slot, key: Site): boolean {
  const { updates } = updatesIn(map);
  return updates.every(([, value]) => value) && updates.some(([{ next, terms }]) => next && terms?.items[0] === key);
}

const callsFresh = once(({ clauses }: DefinedFunction): boolean =>
  reachedFrom(clauses.flatMap(({ conditions }) => conditions)).some(
    (claim) => isCall(claim) && isBuiltIn(claim, 'fresh'),
  ),
);

/** Whether to unfold a call of a recursive function, such as one that binds parameters. A table would lose which addresses are new. */
export function takesAddresses(callee: DefinedFunction, args: readonly Slot[], slots: Slots): boolean {
  if (!args.some(({ next }) => next) && !callsFresh(callee)) return false;
  const taken = takenBy(slots);
  taken.choices ??= slots.choices;
  return ++taken.unfolded <= MAX_UNFOLDED && slots.choices - taken.choices <= MAX_CHOICES;
}

// All the runs of a case, by every rule that applies, for the flow properties to follow.
import type { Config } from '../../../core/language.js';
import { FREE_STEPS, MAX_GROWTH, TOO_LARGE } from '../../../machine/run/exploration.js';
import type { MachineRule } from '../../../machine/rule.js';
import { type Live, type State, EMPTY, stateParts } from '../../../machine/state.js';
import { LimitError } from '../../../term/errors.js';
import { Interner } from '../../../term/intern.js';
import { asCase } from '../../../term/limits.js';
import { type Term, isNode, node } from '../../../term/term.js';
import { childrenOf, fold, someSubterm, subterms, withChildren } from '../../../term/walk.js';

/** The states of one case may have this many nodes in all, going by the size of the first. */
const MAX_NODES = 200_000;
const MAX_STATES = 1000;

export interface Move {
  readonly rule?: MachineRule;
  readonly state: Live<State>;
}

export interface Reached {
  readonly state: Live<State>;
  /** How many steps lead to it, at the least. */
  readonly depth: number;
  /** Unset if a limit came first. */
  moves?: readonly (Move & { readonly to: Reached })[];
}

export interface Runs {
  /** The start first, and each other state after one that leads to it. */
  readonly states: readonly Reached[];
  /** Why some states have not been followed, if so. */
  readonly limit: string | undefined;
}

/** A generated program has no text, so each constructor is given a line by which a finding can name it. */
export function placed(start: Live<Config>): Live<State> {
  let line = 0;
  const term = fold<Term, Term>(start.term, (part) => {
    const at = { line: ++line, column: 1, endLine: line, endColumn: 1 };
    const isDeclared = isNode(part) && part.ctor.role === 'declared';
    return {
      parts: childrenOf(part),
      combine: (children) => (isDeclared ? node(part.ctor, children, at) : withChildren(part, children)),
    };
  });
  return { ...start, term, stack: EMPTY };
}

/** Breadth first. No rule can see what has been printed, so states that differ only in that are one. */
export function runsFrom(start: Live<State>, movesOf: (state: Live<State>) => readonly Move[]): Runs {
  const [interner, known] = [new Interner(), new Map<string, Reached>()];
  const reach = (state: Live<State>, depth: number): Reached => {
    const name = [state.world.offset, ...stateParts(state).map((part) => interner.of(part))].join();
    if (!known.has(name)) known.set(name, { state, depth });
    return known.get(name) as Reached;
  };
  const nodes = stateParts(start).flatMap(subterms).length;
  const [most, mostStates] = [nodes + MAX_GROWTH, Math.max(FREE_STEPS, Math.min(MAX_STATES, MAX_NODES / nodes))];
  let limit: string | undefined;
  reach(start, 0);
  for (const reached of known.values()) {
    let left = most;
    try {
      if (known.size > mostStates) throw new LimitError('the runs had too many states for a flow property to follow');
      if (stateParts(reached.state).some((part) => someSubterm(part, () => --left < 0)))
        throw new LimitError(TOO_LARGE);
      const moves = asCase(() => movesOf(reached.state));
      reached.moves = moves.map((move) => ({ ...move, to: reach(move.state, reached.depth + 1) }));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      limit ??= error.message;
    }
  }
  return { states: [...known.values()], limit };
}

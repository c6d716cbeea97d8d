// All the runs of a case, by every rule that applies, for the flow properties to follow.
import type { Config } from '../language/language.js';
import type { MachineRule } from '../machine/rule.js';
import { type Live, type State, EMPTY, stateParts } from '../machine/state.js';
import { LimitError } from '../term/errors.js';
import { Interner } from '../term/intern.js';
import { asCase } from '../term/limits.js';
import { type Term, isNode, node } from '../term/term.js';
import { childrenOf, fold, someSubterm, subterms, withChildren } from '../term/walk.js';

const MAX_STATES = 1000;
/** How many more nodes than the first state a later one may have. */
const MAX_GROWTH = 5000;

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
  const most = stateParts(start).flatMap(subterms).length + MAX_GROWTH;
  let limit: string | undefined;
  reach(start, 0);
  for (const reached of known.values()) {
    let left = most;
    try {
      if (known.size > MAX_STATES) throw new LimitError(`the runs have over ${MAX_STATES} states`);
      if (stateParts(reached.state).some((part) => someSubterm(part, () => --left < 0)))
        throw new LimitError(`a state grew by over ${MAX_GROWTH} nodes`);
      const moves = asCase(() => movesOf(reached.state));
      reached.moves = moves.map((move) => ({ ...move, to: reach(move.state, reached.depth + 1) }));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      limit ??= error.message;
    }
  }
  return { states: [...known.values()], limit };
}

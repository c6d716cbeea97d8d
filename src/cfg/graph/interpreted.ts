// Interpreted mode (§5.3): the graph of every abstract state that a program reaches.
import { substAbstract } from '../../abstract/beta.js';
import type { MachineRule } from '../../machine/rule.js';
import { type State, EMPTY, stateParts } from '../../machine/state.js';
import { freeOccurrences } from '../../term/binding/scope.js';
import { Interner } from '../../term/intern.js';
import { checkMemory } from '../../term/limits.js';
import { type Term, star } from '../../term/term.js';
import type { Transitions } from '../transitions.js';
import { unknownOccurrences } from '../variables.js';

export interface StateEdge {
  readonly to: number;
  /** None on an edge past a skipped computation. */
  readonly rule: MachineRule | undefined;
}

/** The start is state 0. A graph that is not `complete` was cut off at its limit. */
export interface StateGraph {
  readonly states: readonly State[];
  readonly edges: readonly (readonly StateEdge[])[];
  readonly complete: boolean;
}

/** Where a program starts. */
export function programStart({ language }: Transitions, program: Term): State {
  return { term: program, store: language.components.map(({ initial }) => initial), stack: EMPTY };
}

/** Where a function's body starts: in any state, and with anything for the variables that substitution will fill. */
export function bodyStart({ language, top }: Transitions, body: Term): State {
  const unknown = unknownOccurrences(language);
  const term = (unknown.size === 0 ? [] : freeOccurrences(body)).reduce((filled, { ctor, args }) => {
    const matchType = unknown.get(ctor);
    return matchType ? substAbstract([filled, args[0], star(ctor.sort, matchType)], ctor.sort) : filled;
  }, body);
  return { term, store: top, stack: EMPTY };
}

export function interpretedGraph(transitions: Transitions, start: State, maxNodes: number): StateGraph {
  const interner = new Interner();
  const numbers = new Map<string, number>();
  const states: State[] = [];
  const numberOf = (state: State): number => {
    const key = stateParts(state)
      .map((part) => interner.of(part))
      .join();
    if (!numbers.has(key)) numbers.set(key, states.push(state) - 1);
    return numbers.get(key) as number;
  };

  numberOf(transitions.abstract(start));
  const edges: StateEdge[][] = [];
  while (edges.length < states.length && states.length <= maxNodes) {
    checkMemory('the graph');
    edges.push(transitions.from(states[edges.length]).map(({ rule, state }) => ({ rule, to: numberOf(state) })));
  }
  return { states, edges, complete: states.length <= maxNodes };
}

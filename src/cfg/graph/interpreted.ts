// Interpreted mode (§5.3): the graph of every abstract state that a program reaches.
import { substAbstract } from '../../abstract/beta.js';
import type { MachineRule } from '../../machine/rule.js';
import { type State, EMPTY } from '../../machine/state.js';
import { freeOccurrences } from '../../term/binding/scope.js';
import { Numbering } from '../../term/intern.js';
import { checkMemory } from '../../term/limits.js';
import { Integers } from '../../term/rows.js';
import { type Term, star } from '../../term/term.js';
import type { Transitions } from '../transitions.js';
import { unknownOccurrences } from '../variables.js';
import { StateSet } from './state-set.js';

export interface StateEdge {
  readonly to: number;
  /** None on an edge past a skipped computation. */
  readonly rule: MachineRule | undefined;
}

/** The start is state 0. A graph that is not `complete` was cut off at its limit. */
export interface StateGraph {
  readonly states: readonly State[];
  readonly edgesFrom: (state: number) => StateEdge[];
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

function edgesIn(edges: Integers, starts: Integers, rules: readonly StateEdge['rule'][]): StateGraph['edgesFrom'] {
  const startOf = (state: number): number => (state < starts.length ? starts.cells[state] : edges.length);
  return (state) => {
    const found: StateEdge[] = [];
    for (let at = startOf(state); at < startOf(state + 1); at += 2)
      found.push({ to: edges.cells[at], rule: rules[edges.cells[at + 1]] });
    return found;
  };
}

export function interpretedGraph(transitions: Transitions, start: State, maxNodes: number): StateGraph {
  const found = new StateSet();
  const { states } = found;
  found.numberOf(transitions.abstract(start));
  /** The target and the rule of each edge, and where the edges of each state begin. */
  const [edges, starts, rules] = [new Integers(), new Integers(), new Numbering<MachineRule | undefined>()];
  for (let index = 0; index < states.length && states.length <= maxNodes; index++) {
    checkMemory('the graph');
    starts.push(edges.length);
    for (const { rule, state } of transitions.after(states[index])) {
      edges.push(found.numberOf(state));
      edges.push(rules.of(rule));
    }
  }
  return { states, edgesFrom: edgesIn(edges, starts, rules.keys), complete: states.length <= maxNodes };
}

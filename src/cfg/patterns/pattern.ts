// Graph patterns (§6): the control flow of every term with a given root, found by narrowing.
import { type Beta, substituting } from '../../abstract/beta.js';
import type { Assumption, Narrowing } from '../../abstract/matching.js';
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import type { MachineRule } from '../../machine/rule.js';
import { heightOf, K, mapState, STACK, type State, stateParts } from '../../machine/state.js';
import { Interner } from '../../term/intern.js';
import { type Constructor, type Sort, NON_VALUE, VALUE, sourceMatchType } from '../../term/sort.js';
import {
  isNode,
  isVariable,
  matchTypeOf,
  node,
  partsAwaited,
  type Term,
  type Variable,
  variable,
} from '../../term/term.js';
import { childrenOf, fold, replace, subterms, variablesOf, withChildren } from '../../term/walk.js';
import type { Transition, Transitions } from '../transitions.js';

/** Past these a pattern counts as infinite. Each is many times what the largest desugaring needs. */
const MAX_STATES = 5000;
const MAX_STATE_SIZE = 1000;
const MAX_FRAMES = 50;

/**
 * A variable of a pattern: some part of the source term. Its `role` is the path of fields that leads there, with the
 * steps along a list left out, so that a loop over a list comes back to a state that it has seen.
 */
export interface PatternVariable extends Variable {
  readonly role: string;
  readonly within: PatternVariable | undefined;
  /** The list that it is the head or tail of, until the step that took the list apart is over. */
  readonly list?: PatternVariable;
}

export interface PatternEdge {
  readonly to: number;
  /** None on a transitive edge, or one past a skipped star. */
  readonly rule: MachineRule | undefined;
  /** What the source term must look like for this edge to exist. */
  readonly assumptions: readonly Assumption[];
  /** For each variable of the target by name, the variable of the source or of the assumptions that it is. */
  readonly carries: ReadonlyMap<string, string>;
}

export interface PatternState extends State {
  readonly edges: readonly PatternEdge[];
  /** Set where the pattern ends. */
  readonly outcome: Outcome | undefined;
}

/** The start is state 0. An infinite pattern has a `growth`: a path of states that goes on getting larger. */
export interface Pattern {
  readonly ctor: Constructor;
  readonly states: readonly PatternState[];
  readonly growth?: readonly State[];
}

function part(name: string, role: string, sort: Sort, within: PatternVariable | undefined): PatternVariable {
  return { ...variable(name, sort, sourceMatchType(sort)), role, within };
}

function partOf(whole: PatternVariable, ctor: Constructor, index: number): PatternVariable {
  const { name, sort } = ctor.fields[index];
  const unique = `${whole.name}/${ctor.name}/${index}`;
  for (let outer: PatternVariable | undefined = whole; outer && !sort.steps; outer = outer.within) {
    if (outer.sort === sort) return part(unique, outer.role, sort, outer.within);
  }
  return part(unique, ctor.role === 'cons' ? `${whole.role}[i]` : `${whole.role}.${name}`, sort, whole);
}

/** A child that is a value counts as a non-value that steps to itself (App. C.1), so rules that jump ahead are left out. */
function withoutShortcuts(transitions: readonly Transition[]): Transition[] {
  const assumedTo = (matchType: number, { assumptions }: Transition): string[] =>
    assumptions
      .filter(
        ({ variable, shape, differs }) =>
          !differs && variable.sort.steps && isVariable(shape) && matchTypeOf(shape) === matchType,
      )
      .map(({ variable }) => variable.name);
  const stepped = new Set(transitions.flatMap((transition) => assumedTo(NON_VALUE, transition)));
  // So does a child that can only be one constructor, which is a value `when` a child that steps is.
  for (const { variable, shape } of transitions.flatMap(({ assumptions }) => assumptions.toReversed())) {
    const awaited =
      isNode(shape) && shape.ctor.when && variable.sort.constructors.length === 1 ? partsAwaited(shape) : undefined;
    if (awaited?.some((part) => isVariable(part) && stepped.has(part.name))) stepped.add(variable.name);
  }
  // A list that is walked from its end has all its items stepped too.
  for (const name of stepped) stepped.add(name.replace('/reverse/0', ''));
  return transitions.filter((transition) => !assumedTo(VALUE, transition).some((name) => stepped.has(name)));
}

/** A list that a rule only looked into, and built again from its head and tail, is that list. */
function refolded(root: Term): Term {
  return fold<Term, Term>(root, (term) => {
    const combine = (children: Term[]): Term => {
      const [head, tail] = children.map((child) => (isVariable(child) ? (child as PatternVariable).list : undefined));
      return isNode(term) && term.ctor.role === 'cons' && head && head.name === tail?.name
        ? head
        : withChildren(term, children);
    };
    return { parts: childrenOf(term), combine };
  });
}

/** Renames a state's variables after their roles. */
function canonical(state: State, known: Map<string, PatternVariable>): { state: State; carries: Map<string, string> } {
  const renamed = new Map<string, PatternVariable>();
  const carries = new Map<string, string>();
  for (const old of variablesOf(stateParts(state)) as PatternVariable[]) {
    if (old.sort === STACK || renamed.has(old.name)) continue;
    let name = old.role;
    while (carries.has(name)) name += "'";
    const key = `${name}: ${old.sort.name}`;
    if (!known.has(key)) known.set(key, part(name, old.role, old.sort, old.within));
    renamed.set(old.name, known.get(key) as PatternVariable);
    carries.set(name, old.name);
  }
  const rename = (term: Term): Term =>
    replace(term, (sub) => (isVariable(sub) && sub.sort !== STACK ? renamed.get(sub.name) : undefined));
  return { state: mapState(state, rename), carries };
}

function isTooLarge(state: State): boolean {
  return heightOf(state) > MAX_FRAMES || stateParts(state).flatMap(subterms).length > MAX_STATE_SIZE;
}

function graphPattern(transitions: Transitions, ctor: Constructor): Pattern {
  const { abstraction, language } = transitions;
  const beta: Beta = (call, args) => {
    const result = substituting(call, args, true);
    return result === undefined ? abstraction.beta(call, args) : [result];
  };
  const narrowing: Narrowing = {
    part: (whole, inner, index) => ({
      ...partOf(whole as PatternVariable, inner, index),
      list: inner.role === 'cons' ? (whole as PatternVariable) : undefined,
    }),
    see: (shape) => abstraction.term(shape, language.program),
  };
  const [interner, parts, numbers] = [new Interner(), new Map<string, PatternVariable>(), new Map<string, number>()];
  const found: { state: State; parent: number }[] = [];
  const visit = (raw: State, parent: number): Pick<PatternEdge, 'to' | 'carries'> => {
    const { state, carries } = canonical(mapState(raw, refolded), parts);
    const key = stateParts(state)
      .map((term) => interner.of(term))
      .join();
    if (!numbers.has(key)) numbers.set(key, found.push({ state, parent }) - 1);
    return { to: numbers.get(key) as number, carries };
  };

  const children = ctor.fields.map(({ name, sort }) => part(name, name, sort, undefined));
  visit(transitions.abstract({ term: node(ctor, children), store: transitions.top, stack: K }), -1);
  const states: PatternState[] = [];
  for (const [index, { state }] of found.entries()) {
    if (index >= MAX_STATES || isTooLarge(state)) {
      const growth: State[] = [];
      for (let i = index; i >= 0; i = found[i].parent) growth.unshift(found[i].state);
      return { ctor, states: [], growth };
    }
    const outcome = state.stack === K ? outcomeOf(state.term) : undefined;
    const atOnce =
      index === 0 && ctor.when && !outcome && isNode(state.term) ? transitions.asValue(state, narrowing) : [];
    const next = outcome ? [] : withoutShortcuts([...transitions.from(state, beta, narrowing), ...atOnce]);
    const edges = next.map(({ rule, assumptions, state }) => ({ rule, assumptions, ...visit(state, index) }));
    states.push({ ...state, edges, outcome });
  }
  return { ctor, states };
}

/** A pattern for each non-value constructor. */
export type Patterns = ReadonlyMap<Constructor, Pattern>;

export function graphPatterns(transitions: Transitions): Patterns {
  const nonValues = [...transitions.language.constructors.values()].filter((ctor) => ctor.matchType & NON_VALUE);
  return new Map(nonValues.map((ctor) => [ctor, graphPattern(transitions, ctor)]));
}

/** The infinite patterns that a program can meet. A `runtime` constructor is part of the patterns that build it. */
export function infinitePatterns(patterns: Patterns): Pattern[] {
  return [...patterns.values()].filter(({ ctor, growth }) => growth && !ctor.runtime);
}

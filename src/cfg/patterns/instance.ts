// A pattern, instantiated at one node of a program (Definition C.4).
import type { Assumption } from '../../abstract/matching.js';
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import { unwound } from '../../machine/derive/lists.js';
import type { MachineRule } from '../../machine/rule.js';
import { K } from '../../machine/state.js';
import { obtain } from '../../term/collections.js';
import { equal } from '../../term/compare.js';
import { Numbering } from '../../term/intern.js';
import { once } from '../../term/once.js';
import { type Constructor, type MatchType, ANY, NON_VALUE, VALUE } from '../../term/sort.js';
import {
  isNode,
  isStar,
  isVariable,
  list,
  matchTypeOf,
  type Node,
  star,
  type Term,
  type Variable,
} from '../../term/term.js';
import { childrenOf } from '../../term/walk.js';
import { type PatternState, type Patterns } from './pattern.js';
import type { Transitions } from '../transitions.js';
import { unknownOccurrences } from '../variables.js';

export interface PointEdge {
  readonly to: Point;
  readonly rule: MachineRule | undefined;
}

/** A state of the pattern, with actual subterms for its variables. */
export interface Point {
  readonly state: PatternState;
  /** The number of the child that is entered here. The edges are then transitive, one for each way in which it can end. */
  child: number | undefined;
  edges: PointEdge[];
}

/** The control flow of a node. It mentions no term of the program, so nodes can share it. */
export interface Flow {
  /** A literal or a variable, which may be done without a step. */
  readonly atomic: boolean;
  /** Those that can be reached, the start first. */
  readonly points: readonly Point[];
  /** Equal sets are the same object. */
  readonly outcomes: ReadonlySet<Outcome>;
}

export interface Instance {
  readonly flow: Flow;
  /** The subterms that come into focus, by number. */
  readonly children: readonly Node[];
  /** The subterms that this node stores rather than evaluates. */
  readonly bodies: readonly Node[];
}

type FlowOf = (child: Node) => Flow | undefined;

/** The subterms of a node that its pattern has put into focus, and those that it has taken apart. */
interface Reading {
  readonly entered: Numbering<Node>;
  readonly opened: Set<Term>;
}

type Environment = Map<string, Term>;

/** The same list each time, so that a loop comes back to a point that it has seen. */
const reversed = once((items: Node): Term => unwound(items, list(items.ctor.sort, [])) as Term);

export const isCode = (term: Term): term is Node => isNode(term) && term.ctor.sort.steps;

/** The outermost pieces of code in `term` that are neither `entered` nor taken apart. */
function storedIn(term: Node, entered: ReadonlySet<Term>, opened: ReadonlySet<Term>): Node[] {
  const bodies: Node[] = [];
  const pending = [...term.args].reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (entered.has(next)) continue;
    if (isCode(next) && !opened.has(next)) bodies.push(next);
    else for (const child of [...childrenOf(next)].reverse()) pending.push(child);
  }
  return bodies;
}

/** The points that `start` reaches, once each child is held to the outcomes that it has. */
function prune(start: Point, outcomesOf: (child: number) => ReadonlySet<Outcome>): Point[] {
  const live = new Set([start]);
  for (const point of live) {
    const { child, edges } = point;
    if (child !== undefined)
      point.edges = edges.filter(({ to }) => outcomesOf(child).has(outcomeOf(to.state.term) as Outcome));
    for (const { to } of point.edges) live.add(to);
  }
  return [...live];
}

export function isAtomic(ctor: Constructor, unknown: ReadonlyMap<Constructor, MatchType>): boolean {
  return ctor.matchType === VALUE || unknown.has(ctor);
}

/** A literal steps straight to itself, and a variable is skipped. */
export function atomicPattern(
  { results, top }: Transitions,
  ctor: Constructor,
  unknown: ReadonlyMap<Constructor, MatchType>,
): PatternState[] {
  const ends = results(ctor.sort, (unknown.get(ctor) ?? 0) | VALUE);
  const edges = ends.map((_, i) => ({
    to: i + 1,
    rule: undefined,
    assumptions: [],
    carries: new Map<string, string>(),
  }));
  const start = { term: star(ctor.sort, unknown.has(ctor) ? ANY : VALUE), edges, outcome: undefined };
  return [start, ...ends.map((term) => ({ term, edges: [], outcome: outcomeOf(term) }))].map((state) => ({
    ...state,
    store: top,
    stack: K,
  }));
}

export class Instantiation {
  private readonly unknown: ReadonlyMap<Constructor, MatchType>;
  private readonly outcomes = new Map<string, ReadonlySet<Outcome>>();
  private readonly atomicPatterns = new Map<Constructor, PatternState[]>();

  constructor(
    private readonly transitions: Transitions,
    private readonly patterns: Patterns,
  ) {
    this.unknown = unknownOccurrences(transitions.language);
  }

  /** Where a pattern is infinite, an instance says nothing. */
  at(term: Node, flowOf: FlowOf): Instance {
    const { ctor } = term;
    const atomic = isAtomic(ctor, this.unknown);
    const pattern = atomic ? undefined : this.patterns.get(ctor);
    const finite = pattern && !pattern.growth;
    const states = finite
      ? pattern.states
      : obtain(this.atomicPatterns, ctor, () => atomicPattern(this.transitions, ctor, this.unknown));
    const reading = { entered: new Numbering<Node>(), opened: new Set<Term>() };
    const children = reading.entered.keys;
    const points = prune(
      this.explore(term, states, reading, flowOf),
      (child) => (flowOf(children[child]) as Flow).outcomes,
    );
    const outcomes = this.shared(points.flatMap(({ state }) => state.outcome ?? []));
    const bodies = finite || atomic ? storedIn(term, new Set(children), reading.opened) : [];
    return { flow: { atomic, points, outcomes }, children, bodies };
  }

  private shared(outcomes: readonly Outcome[]): ReadonlySet<Outcome> {
    const set = new Set(outcomes);
    return obtain(
      this.outcomes,
      [...set].map((outcome) => (outcome === 'value' ? '!' : outcome.name)).join(),
      () => set,
    );
  }

  private explore(term: Node, states: readonly PatternState[], { entered, opened }: Reading, flowOf: FlowOf): Point {
    const identities = new Numbering<Term>();
    const found = new Map<string, { point: Point; environment: Environment }>();
    const pointAt = (index: number, environment: Environment): Point => {
      let key = `${index}`;
      for (const part of environment.values()) key += isStar(part) ? ',*' : `,${identities.of(part)}`;
      return obtain(found, key, () => ({ point: { state: states[index], child: undefined, edges: [] }, environment }))
        .point;
    };

    const root = states[0].term;
    const fields = isNode(root)
      ? root.args.flatMap((arg, i) => (isVariable(arg) ? [[arg.name, term.args[i]] as const] : []))
      : [];
    const start = pointAt(0, new Map(fields));
    for (const { point, environment } of found.values()) {
      const focus = isVariable(point.state.term) ? environment.get(point.state.term.name) : undefined;
      if (isNode(focus)) {
        const child = entered.of(focus);
        if (flowOf(focus)) point.child = child;
      }
      for (const { to, rule, assumptions, carries } of point.state.edges) {
        const extended = assumptions.length > 0 ? new Map(environment) : environment;
        if (!assumptions.every((assumption) => this.holds(assumption, extended))) continue;
        for (const { variable, shape } of assumptions)
          if (isNode(shape)) opened.add(extended.get(variable.name) as Term);
        const carried: Environment = new Map();
        for (const [name, source] of carries) carried.set(name, extended.get(source) as Term);
        point.edges.push({ rule, to: pointAt(to, carried) });
      }
    }
    return start;
  }

  /** Whether the assumption may hold of the actual subterm. The parts that it names go into `environment`. */
  private holds({ variable, shape, differs }: Assumption, environment: Map<string, Term>): boolean {
    const actual = environment.get(variable.name) as Term;
    const known = !isStar(actual) && !(isNode(actual) && this.unknown.has(actual.ctor));
    if (differs) return !known || !equal(actual, shape);
    if (isVariable(shape))
      return (
        !known ||
        shape.matchType === NON_VALUE ||
        ((isNode(actual) ? actual.ctor.matchType : matchTypeOf(actual)) & shape.matchType) !== 0
      );
    if (!isNode(shape)) return !known || actual === shape;
    if (shape.ctor.role === 'reverse')
      return !!environment.set((shape.args[0] as Variable).name, isNode(actual) ? reversed(actual) : actual);
    if (known && !(isNode(actual) && actual.ctor === shape.ctor)) return false;
    shape.args.forEach((arg, i) => {
      if (isVariable(arg)) environment.set(arg.name, known ? (actual as Node).args[i] : star(arg.sort));
    });
    return true;
  }
}

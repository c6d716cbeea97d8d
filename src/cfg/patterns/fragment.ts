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
import { childrenOf, subterms } from '../../term/walk.js';
import { type Pattern, type PatternState, type Patterns } from './pattern.js';
import type { Transitions } from '../transitions.js';
import { unknownOccurrences } from '../variables.js';

export interface FragmentEdge {
  readonly to: Point;
  readonly rule: MachineRule | undefined;
}

/** A state of the pattern, with actual subterms for its variables. */
export interface Point {
  readonly state: PatternState;
  /** The child that is entered here. The edges are then transitive, one for each way in which it can end. */
  child: Fragment | undefined;
  edges: FragmentEdge[];
}

export interface Fragment {
  readonly term: Node;
  /** Larger than that of every fragment inside this one. */
  readonly order: number;
  /** A literal or a variable, which may be done without a step. */
  readonly atomic: boolean;
  /** Those that can be reached, the start first. */
  readonly points: readonly Point[];
  readonly outcomes: ReadonlySet<Outcome>;
  /** The subterms that this node stores rather than evaluates. */
  readonly bodies: readonly Node[];
}

export type Fragments = ReadonlyMap<Node, Fragment>;

type Environment = Map<string, Term>;

/** The same list each time, so that a loop comes back to a point that it has seen. */
const reversed = once((items: Node): Term => unwound(items, list(items.ctor.sort, [])) as Term);

const isCode = (term: Term): term is Node => isNode(term) && term.ctor.sort.steps;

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
function prune(start: Point): Point[] {
  const live = new Set([start]);
  for (const point of live) {
    const { child } = point;
    if (child) point.edges = point.edges.filter(({ to }) => child.outcomes.has(outcomeOf(to.state.term) as Outcome));
    // An array that was pushed to has room for sixteen more, and a program has several of these for each of its nodes.
    point.edges = point.edges.slice();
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

class Instantiation {
  readonly fragments = new Map<Node, Fragment>();
  private readonly unknown: ReadonlyMap<Constructor, MatchType>;
  private readonly outcomes = new Map<string, ReadonlySet<Outcome>>();
  private readonly atomicPatterns = new Map<Constructor, PatternState[]>();

  constructor(
    private readonly transitions: Transitions,
    private readonly patterns: Patterns,
  ) {
    this.unknown = unknownOccurrences(transitions.language);
  }

  add(term: Node): void {
    const atomic = isAtomic(term.ctor, this.unknown);
    const finite = !atomic && this.patterns.get(term.ctor)?.growth === undefined;
    const states = finite
      ? (this.patterns.get(term.ctor) as Pattern).states
      : obtain(this.atomicPatterns, term.ctor, () => atomicPattern(this.transitions, term.ctor, this.unknown));
    const [entered, opened] = [new Set<Term>(), new Set<Term>()];
    const points = prune(this.explore(term, states, entered, opened));
    const outcomes = this.shared(points.flatMap(({ state }) => state.outcome ?? []));
    this.fragments.set(term, {
      term,
      order: this.fragments.size,
      atomic,
      points,
      outcomes,
      bodies: finite || atomic ? storedIn(term, entered, opened) : [],
    });
  }

  /** Most fragments end in one of a few ways, and a set is large. */
  private shared(outcomes: readonly Outcome[]): ReadonlySet<Outcome> {
    const key = outcomes.map((outcome) => (outcome === 'value' ? '' : `${outcome.name}!`)).join();
    return obtain(this.outcomes, `${outcomes.length} ${key}`, () => new Set(outcomes));
  }

  private explore(term: Node, states: readonly PatternState[], entered: Set<Term>, opened: Set<Term>): Point {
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
        entered.add(focus);
        point.child = this.fragments.get(focus);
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

/** The fragment of each piece of code in `program`, children before parents. Where a pattern is infinite, a fragment says nothing. */
export function instantiate(transitions: Transitions, patterns: Patterns, program: Term): Fragments {
  const instantiation = new Instantiation(transitions, patterns);
  for (const term of subterms(program).filter(isCode).reverse()) instantiation.add(term);
  return instantiation.fragments;
}

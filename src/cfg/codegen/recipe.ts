// A pattern's projection (App. C.2): its inner states merged away, leaving wires between the ports of a node and its children.
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import { stateParts } from '../../machine/state.js';
import { obtain } from '../../term/collections.js';
import type { Constructor, MatchType } from '../../term/sort.js';
import { isNode, isVariable, nameText } from '../../term/term.js';
import { subterms, variablesOf } from '../../term/walk.js';
import type { Branches } from '../branches.js';
import type { PatternEdge, PatternState } from '../patterns/pattern.js';
import { describeEdge } from '../patterns/print.js';
import {
  type Access,
  type Environment,
  type Loop,
  Assumptions,
  NoProjection,
  indexOf,
  keyOf,
  loopsAround,
  scopeOf,
  visible,
} from './access.js';
import { type Guard, conjoin, lengthTest } from './guards.js';
import { type Names, member } from './names.js';

const MAX_PLACES = 500;

/** A meeting point of wires that is no node of the graph. One for a `list` has a port before each item, and one after the last. */
export interface Junction {
  readonly name: string;
  readonly scope: Loop | undefined;
  readonly list: boolean;
}

/** One of the stacks under which a child is entered. */
export interface Entry {
  readonly child: Access;
  readonly scope: Loop | undefined;
}

export type Port =
  | { readonly kind: 'in' }
  /** The node's own `leave`, or its exit that only `passes` on a child's. */
  | { readonly kind: 'end'; readonly outcome: Outcome; readonly passes: boolean }
  | { readonly kind: 'child'; readonly entry: Entry; readonly side: 'in' | Outcome }
  | { readonly kind: 'junction'; readonly junction: Junction; readonly index?: string };

export interface Wire {
  readonly from: Port;
  readonly to: Port;
  readonly scope: Loop | undefined;
  readonly guard: Guard;
  readonly branch: string | undefined;
}

export interface Recipe {
  readonly wires: readonly Wire[];
  readonly junctions: readonly Junction[];
}

/** A state of the pattern, with the way to each of its variables. It `passes` while it holds a child's result. */
interface Place {
  readonly index: number;
  readonly environment: Environment;
  readonly passes: boolean;
}

const placeKey = ({ index, environment, passes }: Place): string =>
  [index, passes, ...[...environment.values()].map(keyOf)].join();

/** The variable whose list a state takes apart, if any. */
function walkedBy({ edges }: PatternState): string | undefined {
  const assumptions = edges
    .flatMap((edge) => edge.assumptions)
    .filter(({ variable, shape }) => variable.sort.kind === 'List' && isNode(shape));
  const reversed = assumptions
    .filter(({ shape }) => isNode(shape) && shape.ctor.role === 'reverse')
    .map(({ variable }) => variable.name);
  return assumptions
    .map(({ variable }) => variable.name)
    .find((name) => !name.includes('/') && !reversed.includes(name));
}

/**
 * A loop whose body is a list starts to walk it while it keeps all of it for the next round, under one variable.
 * This gives the list that is kept a variable of its own, which stays whole as the walk goes on.
 */
function keptApart(
  state: PatternState,
  walked: string,
  environment: Environment,
): { edges: readonly PatternEdge[]; others: [string, Access][] } {
  const others = [...environment].filter(([name]) => name !== walked);
  const list = environment.get(walked) as Access;
  const uses = stateParts(state)
    .flatMap(subterms)
    .filter((term) => isVariable(term) && term.name === walked);
  if (list.rest || uses.length < 2) return { edges: state.edges, others };
  let kept = walked;
  while (environment.has(kept)) kept += "'";
  const edges = state.edges.map((edge) => ({
    ...edge,
    carries: new Map([...edge.carries].map(([name, source]) => [name, source === walked ? kept : source])),
  }));
  return { edges, others: [...others, [kept, list]] };
}

/** The states that lie on a cycle which enters no child. Each becomes a junction. */
function onInnerCycles(states: readonly PatternState[]): Set<number> {
  const isInner = (index: number): boolean => index > 0 && !isVariable(states[index].term) && !walkedBy(states[index]);
  const cyclic = new Set<number>();
  for (const start of [...states.keys()].filter(isInner)) {
    const reached = new Set([start]);
    for (const index of reached)
      for (const { to } of states[index].edges) if (isInner(to) && !cyclic.has(to)) reached.add(to);
    if ([...reached].some((index) => states[index].edges.some(({ to }) => to === start))) cyclic.add(start);
  }
  return cyclic;
}

/** `states`, with edges that carry only the variables which are later entered or looked at. Code need not reach the others. */
function withLiveVariables(states: readonly PatternState[]): PatternState[] {
  const live = states.map(
    ({ term, edges }) =>
      new Set([
        ...(isVariable(term) ? [term.name] : []),
        ...edges.flatMap(({ assumptions }) => assumptions.map(({ variable }) => variable.name)),
      ]),
  );
  // The start is told from other places by all its variables.
  for (const { name } of variablesOf([states[0].term])) live[0].add(name);
  const total = (): number => live.reduce((sum, { size }) => sum + size, 0);
  for (let before = -1; before < total();) {
    before = total();
    states.forEach(({ edges }, index) => {
      for (const { to, carries } of edges)
        for (const [name, source] of carries) if (live[to].has(name)) live[index].add(source);
    });
  }
  return states.map((state) => ({
    ...state,
    edges: state.edges.map((edge) => ({
      ...edge,
      carries: new Map([...edge.carries].filter(([name]) => live[edge.to].has(name))),
    })),
  }));
}

class Projector {
  readonly wires: Wire[] = [];
  readonly junctions = new Map<string, Junction>();
  private readonly entries = new Map<string, Entry>();
  private readonly loops = new Map<string, Loop>();
  private readonly agenda: (() => void)[] = [];
  private readonly assumptions: Assumptions;
  private readonly cyclic: ReadonlySet<number>;
  private readonly start: Place;
  private passed = 0;

  constructor(
    private readonly states: readonly PatternState[],
    unknown: ReadonlyMap<Constructor, MatchType>,
    private readonly branches: Branches,
    private readonly names: Names,
  ) {
    const shapes = states.flatMap(({ edges }) =>
      edges.flatMap(({ assumptions }) => assumptions.map(({ shape }) => shape)),
    );
    this.assumptions = new Assumptions(unknown, [
      ...new Set(shapes.filter((shape) => typeof shape === 'symbol').map(nameText)),
    ]);
    this.cyclic = onInnerCycles(states);
    const root = states[0].term;
    const fields = (isNode(root) ? root.args : []).filter(isVariable);
    const environment = new Map(
      fields.map(({ name, sort }) => [name, { text: member('term', name), sort, needs: [] }]),
    );
    this.start = { index: 0, environment, passes: false };
  }

  run(): void {
    const from = { from: { kind: 'in' }, scope: undefined, guard: [], branch: undefined } as const;
    if (walkedBy(this.states[0])) this.wires.push({ ...from, to: this.listJunction(this.start) });
    else this.leave(this.start, from);
    for (const [done, task] of this.agenda.entries()) {
      if (done > MAX_PLACES) throw new NoProjection('it walks down data that is not a `List`');
      task();
    }
  }

  /** Follows each edge out of `place`, on behalf of the port that `wire` starts at. */
  private leave(place: Place, wire: Omit<Wire, 'to'>, given: Guard = [], edges = this.states[place.index].edges): void {
    const state = this.states[place.index];
    for (const edge of edges) {
      const extended = new Map(place.environment);
      const tests = edge.assumptions.flatMap((assumption) => this.assumptions.testsFor(assumption, extended));
      const guard = conjoin([...given, ...wire.guard], tests)?.filter(
        (test) => !given.some(({ subject }) => subject === test.subject),
      );
      const held = outcomeOf(state.term);
      const passes = place.passes && held !== 'value' && held === outcomeOf(this.states[edge.to].term);
      if (guard)
        this.arrive(placeAfter(edge, extended, passes), {
          ...wire,
          guard,
          branch: this.branches(edge.rule) ?? wire.branch,
        });
    }
  }

  private arrive(place: Place, wire: Omit<Wire, 'to'>): void {
    const scope = scopeOf(place.environment.values());
    if (scope && !loopsAround(wire.scope).includes(scope))
      throw new NoProjection('it goes on with a list that has ended');
    const to = this.portAt(place);
    if (to) this.wires.push({ ...wire, to });
    else if (++this.passed > MAX_PLACES * MAX_PLACES) throw new NoProjection('it has too many paths');
    else this.leave(place, wire);
  }

  private portAt(place: Place): Port | undefined {
    const { index, environment, passes } = place;
    const { term, outcome } = this.states[index];
    if (outcome) return { kind: 'end', outcome, passes };
    if (placeKey(place) === placeKey(this.start)) return { kind: 'in' };
    if (isVariable(term))
      return { kind: 'child', entry: this.entry(place, visible(environment.get(term.name) as Access)), side: 'in' };
    if (walkedBy(this.states[index])) return this.listJunction(place);
    if (index > 0 && !this.cyclic.has(index)) return undefined;
    const scope = scopeOf(environment.values());
    const junction = this.junction(placeKey(place), 'again', scope, false, (made) =>
      this.leave(place, { from: { kind: 'junction', junction: made }, scope, guard: [], branch: undefined }),
    );
    return { kind: 'junction', junction };
  }

  private entry(place: Place, child: Access): Entry {
    return obtain(this.entries, placeKey({ ...place, passes: false }), () => {
      const entry = { child, scope: scopeOf(place.environment.values()) };
      for (const edge of this.states[place.index].edges) {
        const from: Port = { kind: 'child', entry, side: outcomeOf(this.states[edge.to].term) as Outcome };
        this.agenda.push(() =>
          this.arrive(placeAfter(edge, place.environment, true), {
            from,
            scope: entry.scope,
            guard: child.needs,
            branch: undefined,
          }),
        );
      }
      return entry;
    });
  }

  private junction(
    key: string,
    name: string,
    scope: Loop | undefined,
    list: boolean,
    wire: (made: Junction) => void,
  ): Junction {
    return obtain(this.junctions, key, () => {
      const made = { name: this.names.fresh(name), scope, list };
      this.agenda.push(() => wire(made));
      return made;
    });
  }

  /** The port before the rest of the list that `place` walks. States that go on alike share a junction. */
  private listJunction(place: Place): Port {
    const state = this.states[place.index];
    const walked = walkedBy(state) as string;
    const rest = visible(place.environment.get(walked) as Access);
    const list = { ...rest, rest: undefined };
    const { edges, others } = keptApart(state, walked, place.environment);
    const loop = obtain(this.loops, keyOf(list), () => ({
      list,
      index: this.names.fresh('ijk'[loopsAround(list.loop).length] ?? 'n'),
      item: this.names.fresh('item'),
    }));
    if (scopeOf([list, ...others.map(([, access]) => access)]) !== list.loop)
      throw new NoProjection('it keeps an item of a list while it walks on');

    const onward = edges.map((edge) => [
      edge.to,
      this.branches(edge.rule),
      describeEdge(state, { ...edge, rule: undefined }),
      ...edge.carries,
    ]);
    const key = JSON.stringify([
      onward,
      keyOf(list),
      place.passes && outcomeOf(state.term) !== 'value',
      others.map(([name, access]) => [name, keyOf(access)]),
    ]);
    const junction = this.junction(key, 'before', list.loop, true, (made) => {
      const atItem = {
        ...place,
        environment: new Map([...others, [walked, { ...list, rest: { base: loop, offset: 0 } }]]),
      };
      for (const within of [true, false]) {
        const from: Port = { kind: 'junction', junction: made, index: within ? loop.index : `${list.text}.length` };
        const wire = { from, scope: within ? loop : list.loop, guard: within ? [] : list.needs, branch: undefined };
        this.leave(atItem, wire, [lengthTest(loop.index, list.text, within)], edges);
      }
    });
    return { kind: 'junction', junction, index: indexOf(rest) };
  }
}

function placeAfter({ to, carries }: PatternEdge, environment: Environment, passes: boolean): Place {
  return {
    index: to,
    passes,
    environment: new Map([...carries].map(([name, source]) => [name, environment.get(source) as Access])),
  };
}

/** @throws NoProjection */
export function recipeOf(
  states: readonly PatternState[],
  unknown: ReadonlyMap<Constructor, MatchType>,
  branches: Branches,
  names: Names,
): Recipe {
  const projector = new Projector(withLiveVariables(states), unknown, branches, names);
  projector.run();
  // A pattern forgets what it has assumed, so it can have paths that no term takes.
  const isPossible = ({ from, guard }: Wire): boolean =>
    from.kind !== 'child' ||
    projector.wires.some(
      (before) => before.to.kind === 'child' && before.to.entry === from.entry && conjoin(before.guard, guard),
    );
  return { wires: projector.wires.filter(isPossible), junctions: [...projector.junctions.values()] };
}

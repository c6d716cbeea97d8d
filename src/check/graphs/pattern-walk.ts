// Follows states through a program's fragments, entering a child's fragment where a pattern has a transitive edge.
import { covers } from '../../abstract/order.js';
import { type Outcome, isSkipped, outcomeOf } from '../../abstract/skip.js';
import { type Fragment, childAt } from '../../cfg/patterns/fragment.js';
import type { Point } from '../../cfg/patterns/instance.js';
import type { PatternState } from '../../cfg/patterns/pattern.js';
import { once } from '../../term/once.js';
import { type State, heightOf, mapState, ownerOf } from '../../machine/state.js';
import { ANY } from '../../term/sort.js';
import { type Node, type Term, isResult, isStar, isVariable, star } from '../../term/term.js';
import { replace } from '../../term/walk.js';

/** A point of a fragment that was entered from `caller`, on a stack of `height` frames. There is one object for each. */
class Location {
  readonly height: number;
  private readonly callees = new Map<Point, Location>();

  constructor(
    readonly fragment: Fragment,
    readonly point: Point,
    readonly caller: Location | undefined,
    private readonly siblings = new Map<Point, Location>(),
  ) {
    this.height = (caller?.height ?? 0) + heightOf(point.state);
    siblings.set(point, this);
  }

  at(point: Point): Location {
    return this.siblings.get(point) ?? new Location(this.fragment, point, this.caller, this.siblings);
  }

  inside(child: Fragment): Location {
    return this.callees.get(child.flow.points[0]) ?? new Location(child, child.flow.points[0], this, this.callees);
  }

  get skips(): boolean {
    return this.fragment.flow.atomic || isSkipped(this.point.state.term);
  }
}

/** One way in which the states so far can be matched. `last` is the node that it entered last. */
export interface Thread {
  readonly location: Location;
  readonly last: Node | undefined;
}

/** Whether control can go from entering `from` to entering `to`, or to ending so, without entering anything else. */
export type HasEdge = (from: Node, to: Node | Outcome) => boolean;

/**
 * A machine does not descend to a child that is already a value, while a pattern does. So after a `descent` to a literal
 * or an unknown term the walk may go on `silently` until it has taken another rule.
 */
type Arrival = 'step' | 'descent' | 'silently';

/** Substitution can put any term in a child's place, a signal too, so unknown code in a pattern stands for all of them. */
function anyCode(part: Term): Term | undefined {
  return isVariable(part) || (isStar(part) && !isResult(part)) ? star(part.sort, ANY) : undefined;
}

const shapeOf = once((pattern: PatternState): State => mapState(pattern, (term) => replace(term, anyCode)));

function isInstance(state: State, pattern: PatternState): boolean {
  const shape = shapeOf(pattern);
  return covers(shape.term, state.term, true) && covers(shape.stack, state.stack, true);
}

/** One move of the walk: from some threads, to those that match the next state. */
export class Move {
  readonly threads: Thread[] = [];
  private readonly tried: (Thread & { arrival: Arrival })[] = [];

  constructor(
    private readonly state: State,
    private readonly height: number,
    private readonly hasEdge?: HasEdge,
  ) {}

  enter(root: Fragment): this {
    this.arrive(new Location(root, root.flow.points[0], undefined), undefined, 'step');
    return this;
  }

  from(threads: Iterable<Thread>): this {
    for (const { location, last } of threads) {
      if (!location.skips) this.takeRules(location, last);
      else if (this.height >= location.height) this.skip(location, last);
    }
    return this;
  }

  private takeRules(location: Location, last: Node | undefined): void {
    for (const { to, rule } of location.point.edges) {
      const descends = rule !== undefined && heightOf(rule.to) > 0;
      this.arrive(location.at(to), last, descends ? 'descent' : 'step');
    }
  }

  /** Stays within a skipped computation, unless the state is its result. */
  private skip(location: Location, last: Node | undefined): void {
    if (this.height > location.height || !outcomeOf(this.state.term)) this.keep({ location, last });
    else for (const { to } of location.point.edges) this.arrive(location.at(to), last, 'step');
  }

  private keep(thread: Thread): void {
    if (!this.threads.some(({ location, last }) => location === thread.location && last === thread.last))
      this.threads.push(thread);
  }

  private isAt({ height, point }: Location): boolean {
    return this.height === height && isInstance(this.state, point.state);
  }

  /** Whether the graph has a way from the node that was entered `last`. There is none to ask if only patterns are followed. */
  private leadsTo(last: Node | undefined, target: Node | Outcome): boolean {
    return !this.hasEdge || !last || this.hasEdge(last, target);
  }

  /** A machine does not go into a term with a `when` that is a value already. These are the ways past its parts, to its end. */
  private waysThrough(fragment: Fragment, first: Node | undefined): [Point, Node | undefined][] {
    const ways: [Point, Node | undefined][] = [[fragment.flow.points[0], first]];
    for (const [at, last] of ways) {
      const child = childAt(fragment, at);
      const isPassed = !child || ((child.flow.atomic || !!child.term.ctor.when) && this.leadsTo(last, child.term));
      const lasts = !isPassed
        ? []
        : child
          ? this.waysThrough(child, this.hasEdge && child.term).map(([, after]) => after)
          : [last];
      for (const { to } of at.edges)
        for (const after of lasts)
          if (!ways.some(([point, old]) => point === to && old === after)) ways.push([to, after]);
    }
    return ways.filter(([{ state }]) => state.outcome === 'value');
  }

  private arrive(location: Location, previous: Node | undefined, arrival: Arrival): void {
    if (this.tried.some((old) => old.location === location && old.last === previous && old.arrival === arrival)) return;
    this.tried.push({ location, last: previous, arrival });
    const { fragment, point, caller } = location;
    const enters = point === fragment.flow.points[0];
    if (enters && !this.leadsTo(previous, fragment.term)) return;
    const last = enters && this.hasEdge ? fragment.term : previous;
    const hasStepped = arrival !== 'silently';

    const { outcome } = point.state;
    if (enters && fragment.term.ctor.when) {
      for (const [end, after] of this.waysThrough(fragment, last))
        for (const how of arrival === 'descent' ? (['step', 'silently'] as const) : [arrival])
          this.arrive(location.at(end), after, how);
    }
    const child = childAt(fragment, point);
    if (child) this.arrive(location.inside(child), last, arrival);
    else if (outcome && caller) {
      for (const { to } of caller.point.edges)
        if (outcomeOf(to.state.term) === outcome) this.arrive(caller.at(to), last, arrival);
    } else if (outcome) {
      const endsHere = hasStepped && this.isAt(location) && this.leadsTo(last, outcome);
      if (endsHere) this.keep({ location, last });
    } else if (location.skips) {
      if (this.isAt(location)) this.skip(location, last);
      if (arrival === 'descent') for (const { to } of point.edges) this.arrive(location.at(to), last, 'silently');
    } else if (!hasStepped) this.takeRules(location, last);
    else if (this.isAt(location) && ownerOf(this.state) === fragment.term.at) this.keep({ location, last });
  }
}

// Follows states through a program's fragments, entering a child's fragment where a pattern has a transitive edge.
import { covers } from '../../abstract/order.js';
import { type Outcome, isSkipped, outcomeOf } from '../../abstract/skip.js';
import type { Fragment, Point } from '../../cfg/patterns/fragment.js';
import type { PatternState } from '../../cfg/patterns/pattern.js';
import { once } from '../../term/once.js';
import { type State, heightOf, mapState, ownerOf } from '../../machine/state.js';
import { ANY } from '../../term/sort.js';
import { type Node, type Term, isResult, isStar, isVariable, star } from '../../term/term.js';
import { replace } from '../../term/walk.js';

/** A point of a fragment that was entered from `caller`, on a stack of `height` frames. There is one object for each. */
class Spot {
  readonly height: number;
  private readonly callees = new Map<Point, Spot>();

  constructor(
    readonly fragment: Fragment,
    readonly point: Point,
    readonly caller: Spot | undefined,
    private readonly siblings = new Map<Point, Spot>(),
  ) {
    this.height = (caller?.height ?? 0) + heightOf(point.state);
    siblings.set(point, this);
  }

  at(point: Point): Spot {
    return this.siblings.get(point) ?? new Spot(this.fragment, point, this.caller, this.siblings);
  }

  inside(child: Fragment): Spot {
    return this.callees.get(child.points[0]) ?? new Spot(child, child.points[0], this, this.callees);
  }

  get skips(): boolean {
    return this.fragment.atomic || isSkipped(this.point.state.term);
  }
}

/** One way in which the states so far can be matched. `last` is the node that it entered last. */
export interface Thread {
  readonly spot: Spot;
  readonly last: Node | undefined;
}

/** Whether control can go from entering `from` to entering `to`, or to ending so, without entering anything else. */
export type Passage = (from: Node, to: Node | Outcome) => boolean;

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
  return covers(shape.term, state.term) && covers(shape.stack, state.stack);
}

/** One move of the walk: from some threads, to those that match the next state. */
export class Move {
  readonly threads: Thread[] = [];
  private readonly tried: (Thread & { arrival: Arrival })[] = [];

  constructor(
    private readonly state: State,
    private readonly height: number,
    private readonly passes?: Passage,
  ) {}

  enter(root: Fragment): this {
    this.arrive(new Spot(root, root.points[0], undefined), undefined, 'step');
    return this;
  }

  from(threads: Iterable<Thread>): this {
    for (const { spot, last } of threads) {
      if (!spot.skips) this.takeRules(spot, last);
      else if (this.height >= spot.height) this.skip(spot, last);
    }
    return this;
  }

  private takeRules(spot: Spot, last: Node | undefined): void {
    for (const { to, rule } of spot.point.edges) {
      const descends = rule !== undefined && heightOf(rule.to) > 0;
      this.arrive(spot.at(to), last, descends ? 'descent' : 'step');
    }
  }

  /** Stays within a skipped computation, unless the state is its result. */
  private skip(spot: Spot, last: Node | undefined): void {
    if (this.height > spot.height || !outcomeOf(this.state.term)) this.keep({ spot, last });
    else for (const { to } of spot.point.edges) this.arrive(spot.at(to), last, 'step');
  }

  private keep(thread: Thread): void {
    if (!this.threads.some(({ spot, last }) => spot === thread.spot && last === thread.last)) this.threads.push(thread);
  }

  private arrive(spot: Spot, previous: Node | undefined, arrival: Arrival): void {
    if (this.tried.some((old) => old.spot === spot && old.last === previous && old.arrival === arrival)) return;
    this.tried.push({ spot, last: previous, arrival });
    const { fragment, point, caller } = spot;
    const { passes } = this;
    const enters = point === fragment.points[0];
    if (enters && passes && previous && !passes(previous, fragment.term)) return;
    const last = enters && passes ? fragment.term : previous;
    const matches = (): boolean => this.height === spot.height && isInstance(this.state, point.state);

    const { outcome } = point.state;
    if (point.child) this.arrive(spot.inside(point.child), last, arrival);
    else if (outcome && caller) {
      for (const { to } of caller.point.edges)
        if (outcomeOf(to.state.term) === outcome) this.arrive(caller.at(to), last, arrival);
    } else if (outcome) {
      if (arrival !== 'silently' && matches() && (!passes || !last || passes(last, outcome))) this.keep({ spot, last });
    } else if (spot.skips) {
      if (matches()) this.skip(spot, last);
      if (arrival === 'descent') for (const { to } of point.edges) this.arrive(spot.at(to), last, 'silently');
    } else if (arrival === 'silently') this.takeRules(spot, last);
    else if (matches() && ownerOf(this.state) === fragment.term.at) this.keep({ spot, last });
  }
}

// What a concrete run does in terms of the program's text: which pieces it enters, and which make a result.
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import type { MachineRule } from '../../machine/rule.js';
import { type State, ownerOf } from '../../machine/state.js';
import type { Position } from '../../term/position.js';
import { SIGNAL } from '../../term/sort.js';
import { type Node, type Term, isNode, isResult, matchTypeOf, positionOf } from '../../term/term.js';
import { someSubterm } from '../../term/walk.js';
import type { Follower } from './follow.js';

/** Control enters `term`, or `term` makes a result. With no `term`, the whole program or body ends. */
export interface RunEvent {
  readonly term: Node | undefined;
  readonly side: 'in' | Outcome;
  /** The pieces that were at work since the last event. A graph may have further nodes for them on the way. */
  readonly through: ReadonlySet<Term>;
  /** Whether a signal was in flight on the way. */
  readonly signals: boolean;
  readonly state: State;
  readonly rule: MachineRule | undefined;
}

/** Whether `rule` writes out the result that it gives, and does not just pass on a signal. */
function makesResult({ from, to }: MachineRule): boolean {
  const isSignal = (term: Term): boolean => matchTypeOf(term) === SIGNAL;
  return isNode(to.term) && isResult(to.term) && !(isSignal(to.term) && someSubterm(from.term, isSignal));
}

/**
 * Notes the events of one run of a program, or of one call of a body. They come from the concrete states: `inner` only
 * says which of those lie in a computation that graphs skip, such as a call.
 */
export class EventRecorder implements Follower {
  readonly events: RunEvent[] = [];
  private owner: Position | undefined;
  private through = new Set<Term>();
  private signals = false;

  constructor(
    private readonly inner: Follower,
    private readonly sources: ReadonlyMap<Position | undefined, Node>,
  ) {}

  get skipsAbove(): number {
    return this.inner.skipsAbove;
  }

  get maySkip(): boolean {
    return this.inner.maySkip;
  }

  advance(state: State, height: number, rule?: MachineRule): boolean {
    const wasSeen = !this.maySkip;
    if (!this.inner.advance(state, height, rule)) return false;
    const outcome = outcomeOf(state.term);
    const owner = outcome && height === 0 ? undefined : ownerOf(state);
    const [before, now] = [this.sources.get(this.owner), this.sources.get(owner)];
    const note = (term: Node | undefined, side: RunEvent['side']): void => {
      this.events.push({ term, side, through: this.through, signals: this.signals, state, rule });
      [this.through, this.signals] = [new Set(term && [term]), false];
    };

    this.signals ||= typeof outcome === 'object';
    if (wasSeen && owner !== this.owner) {
      if (outcome && before && rule && makesResult(rule)) note(before, outcome);
      else if (!outcome && now && !this.maySkip && positionOf(state.term) === owner) note(now, 'in');
    }
    this.signals ||= typeof outcome === 'object';
    if (now) this.through.add(now);
    if (outcome && height === 0) note(undefined, outcome);
    this.owner = owner;
    return true;
  }
}

// Unification with an occurs check. Unknowns are bound in place, and a trail undoes that when a search goes back.
import { equal } from '../term/compare.js';
import { limits, termTooLarge } from '../term/limits.js';
import { childrenOf } from '../term/walk.js';
import { spendOnNodes } from './effort.js';
import { type Value, type Watcher, Unknown, current, hasRoot, isKnown, mapIn, partsOf } from './values.js';

function occurs(unknown: Unknown, root: Value): boolean {
  const pending = [root];
  let visited = 0;
  while (pending.length > 0) {
    const value = current(pending.pop() as Value);
    if (value === unknown) return true;
    if (++visited > limits['term-size']) throw termTooLarge();
    if (!isKnown(value) && !(value instanceof Unknown)) for (const part of partsOf(value)) pending.push(part);
  }
  spendOnNodes(visited);
  return false;
}

export class Unifier {
  /** The watchers of the unknowns that have been bound, for the search to take. */
  readonly woken: Watcher[] = [];
  private readonly trail: (Unknown | (() => void))[] = [];

  get mark(): number {
    return this.trail.length;
  }

  /** Notes how to undo some other change. */
  onUndo(undo: () => void): void {
    this.trail.push(undo);
  }

  undo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const change = trail.pop() as Unknown | (() => void);
      if (change instanceof Unknown) change.value = undefined;
      else change();
    }
  }

  /** `unknown` must not occur in `value`. */
  assign(unknown: Unknown, value: Value): true {
    unknown.value = value;
    this.trail.push(unknown);
    for (let rest = unknown.watchers; rest; rest = rest.before) this.woken.push(rest.last);
    return true;
  }

  /** After a failure, some unknowns may be bound still. */
  unify(left: Value, right: Value): boolean {
    let pending: Value[] | undefined;
    for (let a = current(left), b = current(right), visited = 0; ; visited++) {
      if (a instanceof Unknown || b instanceof Unknown) {
        if (a !== b && !(a instanceof Unknown ? this.bind(a, b) : this.bind(b as Unknown, a))) return false;
      } else if (isKnown(a) && isKnown(b)) {
        if (!equal(a, b)) return false;
      } else if (a !== b) {
        const [ours, theirs] = pairsOf(a, b) ?? [];
        if (!ours || !theirs) return false;
        if (visited > limits['term-size']) throw termTooLarge();
        for (let i = ours.length - 1; i >= 0; i--) (pending ??= []).push(theirs[i], ours[i]);
      }
      if (!pending?.length) return (spendOnNodes(visited), true);
      a = current(pending.pop() as Value);
      b = current(pending.pop() as Value);
    }
  }

  /** Whether two values are the same; or if that is open, the unknowns that would be the first to tell. */
  compare(left: Value, right: Value): boolean | Unknown[] {
    const [{ mark }, { length }] = [this, this.woken];
    const unifies = this.unify(left, right);
    const first = this.trail.at(mark) as Unknown | undefined;
    const telling = first && [first, first.value].filter((value) => value instanceof Unknown);
    this.undo(mark);
    this.woken.length = length;
    return unifies && (telling ?? true);
  }

  private bind(unknown: Unknown, value: Value): boolean {
    if (value instanceof Unknown) return unknown.watchers ? this.assign(value, unknown) : this.assign(unknown, value);
    return (isKnown(value) || !occurs(unknown, value)) && this.assign(unknown, value);
  }
}

/** The parts of two values that have the same root. */
function pairsOf(a: Value, b: Value): (readonly Value[])[] | undefined {
  if (hasRoot(a) && hasRoot(b)) return a.ctor === b.ctor ? [a.args, b.args] : undefined;
  const [left, right] = [mapIn(a), mapIn(b)];
  return left && right && left.size === right.size ? [childrenOf(left), childrenOf(right)] : undefined;
}

// The plain search, for a well-moded goal that is very deep and may lead to itself, or whose derivation is wanted.
import type { Judgment } from '../core/language.js';
import { equal } from '../term/compare.js';
import { limits } from '../term/limits.js';
import { Exhausted } from './effort.js';
import { type Goal, Search } from './search.js';
import { isKnown, resolved } from './values.js';

function isRepeat(earlier: Goal, { site, values }: Goal): boolean {
  return (
    earlier.site.judgment === site.judgment &&
    values.every((value, i) => {
      const old = earlier.values[i];
      return isKnown(value) && isKnown(old) ? equal(value, old) : isKnown(value) === isKnown(old);
    })
  );
}

/** It throws `Exhausted` if a goal leads to itself. The `fuel` of a frame counts the goals above it that took nothing off. */
export class DepthFirstSearch extends Search {
  /** The goal with each number on the present branch. Comparing with that at the last power of two finds a cycle (Brent). */
  private readonly anchors: Goal[] = [];

  protected call(given: Goal, judgment: Judgment): boolean {
    const { site, frame } = given;
    if ((frame?.height ?? 0) > limits['nested-calls']) throw new Exhausted();
    const mayRepeat = site.isRecursive && site.descents.length === 0;
    const goal = mayRepeat ? { ...given, values: given.values.map((value) => resolved(value)) } : given;
    const count = (frame?.fuel ?? 0) + Number(mayRepeat);
    if (mayRepeat) {
      const power = 31 - Math.clz32(count);
      if (count === 1 << power) {
        const before = this.anchors[power];
        this.anchors[power] = goal;
        this.unifier.onUndo(() => (this.anchors[power] = before));
      } else if (isRepeat(this.anchors[power], goal)) throw new Exhausted();
    }
    if (goal.values.every(isKnown)) this.keepFirst();
    return this.resolve(goal, judgment, count);
  }
}

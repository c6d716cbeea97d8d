// What a search may still spend. Searches nest, through `not` and through functions, and the inner spends the outer's too.
import { LimitError } from '../term/errors.js';

/** Each level takes a few dozen frames of JavaScript's stack. */
const MAX_NESTING = 200;
/** Visiting this many nodes counts as one step. */
const NODES_PER_STEP = 8;

/** `searched` counts all the steps of searches, which are far slower than the calls of compiled code. */
export const effort = { left: 0, nesting: 0, searched: 0 };

export function spendOnNodes(count: number): void {
  effort.left -= (count / NODES_PER_STEP) | 0;
}

/** A search was cut off. The query says which limit that was. */
export class Exhausted extends Error {}

const tooDeep = (): LimitError =>
  new LimitError(`searches for derivations are nested more than ${MAX_NESTING} deep, through \`not\` or a function`);

export class Allowance {
  constructor(public left: number) {}

  /** Runs `action` with what is left. */
  spend<Result>(action: () => Result): Result {
    if (effort.nesting === MAX_NESTING) throw tooDeep();
    const outer = effort.nesting++ > 0 ? effort.left : this.left;
    const given = (effort.left = Math.min(this.left, outer));
    try {
      return action();
    } catch (error) {
      // Compiled functions between two searches use the stack too.
      throw error instanceof RangeError && /call stack/.test(error.message) ? tooDeep() : error;
    } finally {
      const spent = given - effort.left;
      this.left -= spent;
      effort.left = outer - spent;
      effort.nesting--;
    }
  }
}

// The abstract states of a graph, each kept once. Most differ from all others at their very roots, which is quick to see.
import { type State, stateParts } from '../../machine/state.js';
import { mix } from '../../term/hash.js';
import { Interner } from '../../term/intern.js';
import { Integers, Rows } from '../../term/rows.js';
import { type Term, isNode, isStar, positionOf } from '../../term/term.js';

/** How deep two terms are compared directly, before they are left to the interner. */
const DEPTH = 4;

/** If it says so, the terms are equal and have the same positions. */
function plainlySame(a: Term, b: Term, depth = DEPTH): boolean {
  if (a === b) return true;
  if (depth === 0 || positionOf(a) !== positionOf(b)) return false;
  if (isStar(a)) return isStar(b) && a.sort === b.sort && a.matchType === b.matchType;
  return (
    isNode(a) && isNode(b) && a.ctor === b.ctor && a.args.every((arg, i) => plainlySame(arg, b.args[i], depth - 1))
  );
}

function hashOfRoot(term: Term): number {
  const at = positionOf(term);
  const head = isNode(term) ? term.ctor.index : isStar(term) ? -term.matchType : 0;
  return at ? mix(mix(mix(mix(head, at.line), at.column), at.endLine), at.endColumn) | 0 : head;
}

export class StateSet {
  readonly states: State[] = [];
  /** The hashes of the roots of the focus and the stack, and the first state with each pair. */
  private readonly roots = new Rows();
  private readonly firsts = new Integers();
  /** The states that have the same roots as another, by the numbers of their parts. */
  private readonly wholes = new Rows();
  private readonly numbers = new Integers();
  private readonly interner = new Interner();

  numberOf(state: State): number {
    const { states, firsts } = this;
    const roots = this.roots.numberOf([hashOfRoot(state.term), hashOfRoot(state.stack)], 0, 2);
    if (roots === firsts.length) {
      firsts.push(states.length);
      return states.push(state) - 1;
    }
    const first = firsts.cells[roots];
    const { term, store, stack } = states[first];
    if (store === state.store && plainlySame(term, state.term) && plainlySame(stack, state.stack)) return first;
    this.file(states[first], first);
    const number = this.file(state, states.length);
    if (number === states.length) states.push(state);
    return number;
  }

  /** The number of `state`, which is `next` if it is new. */
  private file(state: State, next: number): number {
    const row = stateParts(state).map((part) => this.interner.of(part));
    const whole = this.wholes.numberOf(row, 0, row.length);
    if (whole === this.numbers.length) this.numbers.push(next);
    return this.numbers.cells[whole];
  }
}

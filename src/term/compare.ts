import { limits, termTooLarge } from './limits.js';
import { type Term, nameText } from './term.js';

/** Orders strings by code point, where `<` would order them by UTF-16 unit. */
export function compareStrings(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

function kindOf(term: Term): string {
  return typeof term === 'object' ? term.kind : typeof term;
}

/** Compares two roots, and on a tie queues the pairs of children, last first. */
function compareRoots(a: Term, b: Term, pending: Term[]): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : 1;
  if (typeof a === 'symbol' && typeof b === 'symbol') return compareStrings(nameText(a), nameText(b));
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return a ? 1 : -1;
  if (typeof a === 'object' && typeof b === 'object') {
    if (a.kind === 'node' && b.kind === 'node') {
      if (a.ctor !== b.ctor) return compareStrings(a.ctor.name, b.ctor.name) || 1;
      for (let i = a.args.length - 1; i >= 0; i--) pending.push(a.args[i], b.args[i]);
      return 0;
    }
    if (a.kind === 'map' && b.kind === 'map') {
      if (a.size !== b.size || a.open !== b.open) return a.size - b.size || (a.open ? 1 : -1);
      const [left, right] = [a.entries(), b.entries()];
      for (let i = left.length - 1; i >= 0; i--) pending.push(left[i][1], right[i][1], left[i][0], right[i][0]);
      return 0;
    }
    if (a.kind === 'star' && b.kind === 'star') return a.matchType - b.matchType;
  }
  return compareStrings(kindOf(a), kindOf(b)) || 1;
}

/** A total order on the ground terms of a sort. It ignores positions. */
export function compare(left: Term, right: Term): number {
  if (left === right) return 0;
  const pending: Term[] = [];
  let order = compareRoots(left, right, pending);
  for (let seen = 1; order === 0 && pending.length > 0;) {
    if (++seen > limits['term-size']) throw termTooLarge();
    const b = pending.pop() as Term;
    const a = pending.pop() as Term;
    if (a !== b) order = compareRoots(a, b, pending);
  }
  return order;
}

/** How many nodes `equal` may still visit by recursion. Most terms are small, and that way is the faster. */
let quickly = 0;
const QUICK_NODES = 200;

/** `undefined` if it cannot tell so. */
function equalQuickly(a: Term, b: Term): boolean | undefined {
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (a.kind !== 'node' || b.kind !== 'node') return compare(a, b) === 0;
  if (a.ctor !== b.ctor) return false;
  if (--quickly < 0) return undefined;
  for (let i = 0; i < a.args.length; i++) {
    const same = a.args[i] === b.args[i] || equalQuickly(a.args[i], b.args[i]);
    if (same !== true) return same;
  }
  return true;
}

/** Structural equality. It ignores positions. */
export function equal(a: Term, b: Term): boolean {
  if (a === b) return true;
  quickly = QUICK_NODES;
  return equalQuickly(a, b) ?? compare(a, b) === 0;
}

export function allEqual(a: readonly Term[], b: readonly Term[]): boolean {
  return a.length === b.length && a.every((term, i) => equal(term, b[i]));
}

// A persistent map from small numbers to values: a trie on the key's bits, so recursion is at most 31 deep.
// Versions share what they have in common, and a join looks only at the rest.
import type { KnownValue } from './transfer.js';
import { joinValues } from './value.js';

interface Branch {
  readonly value: KnownValue;
  readonly even: Table;
  readonly odd: Table;
  /** Its joins so far. Successive loops compare much the same pairs of branches. */
  joins: Map<Branch, Table> | undefined;
}

/** The empty table, in which nothing is known, is `undefined`. */
export type Table = Branch | undefined;

function holds(table: Table, value: KnownValue, even: Table, odd: Table): boolean {
  return Object.is(table?.value, value) && table?.even === even && table?.odd === odd;
}

function rebuilt(old: Table, value: KnownValue, even: Table, odd: Table): Table {
  if (holds(old, value, even, odd)) return old;
  if (value === undefined && !even && !odd) return undefined;
  return { value, even, odd, joins: undefined };
}

export function lookUp(table: Table, key: number): KnownValue {
  let at = table;
  for (let rest = key; at && rest > 0; rest >>= 1) at = rest & 1 ? at.odd : at.even;
  return at?.value;
}

export function updated(table: Table, key: number, value: KnownValue): Table {
  if (key === 0) return rebuilt(table, value, table?.even, table?.odd);
  if (key & 1) return rebuilt(table, table?.value, table?.even, updated(table?.odd, key >> 1, value));
  return rebuilt(table, table?.value, updated(table?.even, key >> 1, value), table?.odd);
}

/** Gives `a` itself if that covers `b`. */
export function joinTables(a: Table, b: Table): Table {
  if (a === b) return a;
  if (!a || !b) return undefined;
  if (a.joins?.has(b)) return a.joins.get(b);
  const [value, even, odd] = [joinValues(a.value, b.value), joinTables(a.even, b.even), joinTables(a.odd, b.odd)];
  const joined = !holds(a, value, even, odd) && holds(b, value, even, odd) ? b : rebuilt(a, value, even, odd);
  (a.joins ??= new Map()).set(b, joined);
  return joined;
}

// A packed map from integers that only the state holds. It is one mutable table, and a step's updates wait in a chain above
// that until the step is sure to be taken. So functions see it as persistent, and a clause that fails leaves no trace.
import { TermMap } from '../../../term/map.js';
import type { Sort } from '../../../term/sort.js';
import type { Term } from '../../../term/term.js';
import { type Int, type Packed, packLeaf, unpackLeaf } from './values.js';

/** A key that is further past the end of the array goes into the trie. */
const MAX_GAP = 256;
/** JavaScript's arrays are fast up to about this length. */
const MAX_DENSE = 2 ** 25;

class Table {
  /** Its last item is never missing. */
  readonly dense: (Packed | undefined)[] = [];
  sparse: TermMap | undefined = undefined;

  constructor(readonly sort: Sort) {}

  get(key: Int): Packed | undefined {
    const { dense, sparse } = this;
    const value = typeof key === 'number' && key >= 0 && key < dense.length ? dense[key] : undefined;
    return value !== undefined || !sparse ? value : (sparse.get(unpackLeaf(key)) as Packed | undefined);
  }

  put(key: Int, value: Packed | undefined): void {
    const { dense } = this;
    const isDense = typeof key === 'number' && key >= 0 && key < dense.length + MAX_GAP && key < MAX_DENSE;
    if (this.sparse || !isDense) this.putSparse(key, isDense ? undefined : value);
    if (!isDense) return;
    while (dense.length < key) dense.push(undefined);
    dense[key] = value;
    if (value === undefined) while (dense.length > 0 && dense[dense.length - 1] === undefined) dense.pop();
  }

  /** In the order of their keys. */
  entries(): [Int, Packed][] {
    const entries: [Int, Packed][] = [];
    this.dense.forEach((value, key) => value !== undefined && entries.push([key, value]));
    for (const [key, value] of this.sparse?.entries() ?? [])
      entries.push([packLeaf(key as bigint) as Int, value as Packed]);
    return this.sparse ? entries.sort(([a], [b]) => (a < b ? -1 : 1)) : entries;
  }

  largestKey(): Int | undefined {
    const last = this.dense.length > 0 ? this.dense.length - 1 : undefined;
    const other = this.sparse && (packLeaf(this.sparse.largestKey() as bigint) as Int);
    return other === undefined || (last !== undefined && last > other) ? last : other;
  }

  private putSparse(key: Int, value: Packed | undefined): void {
    const old = this.sparse ?? TermMap.of(this.sort);
    const sparse = value === undefined ? old.remove(unpackLeaf(key)) : old.set(unpackLeaf(key), value as Term, this);
    this.sparse = sparse.size > 0 ? sparse : undefined;
  }
}

export class Heap {
  private constructor(
    private readonly table: Table,
    /** The version before this update, which removes `key` if it has no `value`. None, if nothing is waiting. */
    private readonly rest: Heap | undefined,
    private readonly key: Int,
    private readonly value: Packed | undefined,
    /** How many updates are waiting. */
    readonly depth: number,
  ) {}

  static of(sort: Sort, entries: Iterable<readonly [Int, Packed]>): Heap {
    const table = new Table(sort);
    for (const [key, value] of entries) table.put(key, value);
    return new Heap(table, undefined, 0, undefined, 0);
  }

  get sort(): Sort {
    return this.table.sort;
  }

  get(key: Int): Packed | undefined {
    return this.rest === undefined ? this.table.get(key) : this.key === key ? this.value : this.rest.get(key);
  }

  set(key: Int, value: Packed | undefined): Heap {
    return new Heap(this.table, this, key, value, this.depth + 1);
  }

  largestKey(): Int | undefined {
    const { rest, key, value } = this;
    if (!rest) return this.table.largestKey();
    const before = rest.largestKey();
    if (value !== undefined) return before === undefined || key > before ? key : before;
    return key === before ? this.entries().at(-1)?.[0] : before;
  }

  entries(): [Int, Packed][] {
    if (!this.rest) return this.table.entries();
    const copy = Heap.of(this.sort, this.table.entries());
    this.writeTo(copy.table);
    return copy.entries();
  }

  /** This version, or a copy if it is not made from `own`, whose table is about to change. */
  apartFrom(own: Heap): Heap {
    return this.table === own.table ? this : Heap.of(this.sort, this.entries());
  }

  /** Carries out the waiting updates. No other version of the table may be used after that. */
  commit(): Heap {
    return this.writeTo(this.table);
  }

  private writeTo(table: Table): Heap {
    const { rest } = this;
    if (rest === undefined) return this;
    const first = rest.rest === undefined ? rest : rest.writeTo(table);
    table.put(this.key, this.value);
    return first;
  }
}

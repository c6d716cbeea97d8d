import { compare, equal } from './compare.js';
import { printTerm } from './print.js';
import type { Sort } from './sort.js';
import type { Term } from './term.js';
import { type Branch, forEachSlot, hasRoom, heighten, largestSlot, lookUp, store } from './trie.js';

/** Up to this many entries, a search through a row beats a trie. */
const FEW = 8;
/** Integers from 0 up to this are their own slots, so that the largest is quick to find. */
const DIRECT = 2 ** 29;

const SMALL = Array.from({ length: 256 }, (_, i) => BigInt(i));
/** Making a bigint of a number calls into the runtime. */
export const integer = (n: number): bigint => (n < SMALL.length ? SMALL[n] : BigInt(n));

// The way back is quickest through memory.
const [LIMIT, wide] = [BigInt(DIRECT), new BigInt64Array(1)];
const halves = new Int32Array(wide.buffer);

/** Gives each other key a slot. A map shares these with the maps that are made from it, and they go when the last of those does. */
class Slots {
  readonly keys: Term[] = [];
  private readonly numbers = new Map<unknown, number>();

  constructor(readonly first: number) {}

  find(key: Term): number | undefined {
    if (typeof key === 'bigint' && key >= 0n && key < LIMIT) {
      wide[0] = key;
      return halves[0] | halves[1];
    }
    return this.numbers.get(typeof key === 'object' ? `\0${printTerm(key)}` : key);
  }

  add(key: Term): number {
    const slot = this.first + this.keys.push(key) - 1;
    this.numbers.set(typeof key === 'object' ? `\0${printTerm(key)}` : key, slot);
    return slot;
  }

  keyAt(slot: number): Term {
    return slot < this.first ? BigInt(slot) : this.keys[slot - this.first];
  }
}

/** A persistent map with ground keys. An `open` one is abstract: it may hold further keys. */
export class TermMap {
  readonly kind = 'map';
  private sorted: readonly (readonly [Term, Term])[] | undefined = undefined;

  private constructor(
    readonly sort: Sort,
    readonly open: boolean,
    private count: number,
    /** Without `slots`, keys and values in turn; with them, the root of a trie. */
    private items: Branch | undefined,
    private shift: number,
    private slots: Slots | undefined,
    private readonly owner: object | undefined,
  ) {}

  static of(sort: Sort, entries: readonly (readonly [Term, Term])[] = [], open = false): TermMap {
    const owner = {};
    return entries.reduce(
      (map, [key, value]) => map.set(key, value, owner),
      new TermMap(sort, open, 0, [], 0, undefined, undefined),
    );
  }

  get size(): number {
    return this.count;
  }

  get(key: Term): Term | undefined {
    if (this.slots === undefined) {
      const index = this.indexOf(key);
      return index < 0 ? undefined : ((this.items as Term[])[index + 1] as Term);
    }
    const slot = this.slots.find(key);
    return slot === undefined ? undefined : (lookUp(this.items, this.shift, slot) as Term | undefined);
  }

  /**
   * The map with `key` set. With an `owner`, what that owner has made is changed in place, so it must be certain that
   * nothing will look at its earlier maps again.
   */
  set(key: Term, value: Term, owner?: object): TermMap {
    const isOwn = owner !== undefined && this.owner === owner;
    const index = this.slots === undefined ? this.indexOf(key) : -1;
    const isLonger = this.slots === undefined && index < 0 && this.count < FEW;
    const map = isOwn ? this : this.copy(owner, isLonger ? 2 : 0);
    const row = map.items as Term[];
    map.sorted = undefined;
    if (index >= 0) row[index + 1] = value;
    else if (isLonger) {
      row[2 * map.count] = key;
      row[2 * map.count++ + 1] = value;
    } else {
      if (map.slots === undefined) {
        [map.items, map.count, map.slots] = [
          undefined,
          0,
          new Slots(map.sort.parameters[0].kind === 'Int' ? DIRECT : 0),
        ];
        for (let i = 0; i < row.length; i += 2) map.put(row[i], row[i + 1]);
      }
      map.put(key, value);
    }
    return map;
  }

  remove(key: Term): TermMap {
    if (this.get(key) === undefined) return this;
    const map = this.copy(undefined, 0);
    if (map.slots === undefined) {
      const [row, index] = [map.items as Term[], map.indexOf(key)];
      // The order of a row means nothing, so the last entry fills the gap.
      for (let i = 1; i >= 0; i--) {
        const last = row.pop() as Term;
        if (index + i < row.length) row[index + i] = last;
      }
    } else map.items = store(map.items, map.shift, map.slots.find(key) as number, undefined);
    map.count--;
    return map;
  }

  largestKey(): Term | undefined {
    const { slots, items } = this;
    if (slots) {
      const slot = items && largestSlot(items, this.shift);
      return slot !== undefined && slot < slots.first ? integer(slot) : this.entries().at(-1)?.[0];
    }
    const row = items as Term[];
    let largest: Term | undefined;
    for (let i = 0; i < row.length; i += 2)
      if (
        largest === undefined ||
        (typeof largest === 'bigint' ? (row[i] as bigint) > largest : compare(row[i], largest) > 0)
      )
        largest = row[i];
    return largest;
  }

  /** In the order of their keys. */
  entries(): readonly (readonly [Term, Term])[] {
    if (this.sorted) return this.sorted;
    const { slots, items } = this;
    const entries: [Term, Term][] = [];
    if (slots) forEachSlot(items, this.shift, (slot, value) => entries.push([slots.keyAt(slot), value as Term]));
    else for (let i = 0; i < 2 * this.count; i += 2) entries.push([(items as Term[])[i], (items as Term[])[i + 1]]);
    return (this.sorted = entries.sort(([a], [b]) => compare(a, b)));
  }

  /** A row gets so many places to `spare`. */
  private copy(owner: object | undefined, spare: number): TermMap {
    let { items } = this;
    if (this.slots === undefined) {
      const row = items as Branch;
      items = new Array(row.length + spare);
      for (let i = 0; i < row.length; i++) items[i] = row[i];
    }
    return new TermMap(this.sort, this.open, this.count, items, this.shift, this.slots, owner);
  }

  /** Each kind of key has a loop of its own, so that its comparison is compiled for that kind. */
  private indexOf(key: Term): number {
    const row = this.items as Term[];
    if (typeof key === 'symbol') {
      for (let i = 0; i < row.length; i += 2) if (row[i] === key) return i;
    } else if (typeof key === 'bigint') {
      for (let i = 0; i < row.length; i += 2) if (row[i] === key) return i;
    } else if (typeof key !== 'object') {
      for (let i = 0; i < row.length; i += 2) if (row[i] === key) return i;
    } else for (let i = 0; i < row.length; i += 2) if (equal(row[i], key)) return i;
    return -1;
  }

  private put(key: Term, value: Term): void {
    const slots = this.slots as Slots;
    const slot = slots.find(key) ?? slots.add(key);
    if (lookUp(this.items, this.shift, slot) === undefined) {
      this.count++;
      while (!hasRoom(this.shift, slot)) [this.items, this.shift] = heighten(this.items, this.shift);
    }
    this.items = store(this.items, this.shift, slot, value, this.owner);
  }
}

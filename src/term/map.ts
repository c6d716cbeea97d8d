import { compare, equal } from './compare.js';
import { printTerm } from './print.js';
import type { Sort } from './sort.js';
import type { Term } from './term.js';
import { type Branch, capacity, forEachSlot, heighten, largestSlot, lookUp, store } from './trie.js';

/** Up to this many entries, a search through a row beats a trie. */
const FEW = 8;
/** Integers from 0 up to this are their own slots, so that the largest is quick to find. */
const DIRECT = 2 ** 29;

/** Gives each other key of one sort of map a slot, for good. */
class Slots {
  readonly keys: Term[] = [];
  private readonly numbers = new Map<unknown, number>();

  constructor(readonly first: number) {}

  find(key: Term): number | undefined {
    if (typeof key === 'bigint') {
      const slot = Number(key);
      if (slot >= 0 && slot < DIRECT) return slot;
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

const slotsBySort = new WeakMap<Sort, Slots>();

function slotsFor(sort: Sort): Slots {
  const slots = slotsBySort.get(sort) ?? new Slots(sort.parameters[0].kind === 'Int' ? DIRECT : 0);
  slotsBySort.set(sort, slots);
  return slots;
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
    const map = owner !== undefined && this.owner === owner ? this : this.copy(owner);
    map.sorted = undefined;
    if (map.slots === undefined) {
      const index = map.indexOf(key);
      const row = map.items as Term[];
      if (index >= 0) row[index + 1] = value;
      else if (map.count < FEW) {
        map.items = row.concat([key, value]);
        map.count++;
      } else {
        [map.items, map.count, map.slots] = [undefined, 0, slotsFor(map.sort)];
        for (let i = 0; i < row.length; i += 2) map.put(row[i], row[i + 1]);
        map.put(key, value);
      }
    } else map.put(key, value);
    return map;
  }

  remove(key: Term): TermMap {
    if (this.get(key) === undefined) return this;
    const map = this.copy(undefined);
    if (map.slots === undefined) (map.items as Term[]).splice(map.indexOf(key), 2);
    else map.items = store(map.items, map.shift, map.slots.find(key) as number, undefined);
    map.count--;
    return map;
  }

  largestKey(): Term | undefined {
    const { slots, items } = this;
    if (slots) {
      const slot = items && largestSlot(items, this.shift);
      return slot !== undefined && slot < slots.first ? BigInt(slot) : this.entries().at(-1)?.[0];
    }
    const row = items as Term[];
    let largest: Term | undefined;
    for (let i = 0; i < row.length; i += 2) if (largest === undefined || compare(row[i], largest) > 0) largest = row[i];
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

  private copy(owner: object | undefined): TermMap {
    const items = this.slots === undefined ? (this.items as Branch).slice() : this.items;
    return new TermMap(this.sort, this.open, this.count, items, this.shift, this.slots, owner);
  }

  private indexOf(key: Term): number {
    const row = this.items as Term[];
    for (let i = 0; i < row.length; i += 2)
      if (row[i] === key || (typeof key === 'object' && equal(row[i], key))) return i;
    return -1;
  }

  private put(key: Term, value: Term): void {
    const slots = this.slots as Slots;
    const slot = slots.find(key) ?? slots.add(key);
    if (lookUp(this.items, this.shift, slot) === undefined) {
      this.count++;
      while (slot >= capacity(this.shift)) [this.items, this.shift] = heighten(this.items, this.shift);
    }
    this.items = store(this.items, this.shift, slot, value, this.owner);
  }
}

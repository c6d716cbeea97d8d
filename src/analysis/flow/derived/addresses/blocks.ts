// Allocation sites: which integers of one analysis are addresses, and what a look-up at one can find.
import type { Call } from '../../../../core/language.js';
import { obtain } from '../../../../term/collections.js';
import type { TermMap } from '../../../../term/map.js';
import type { Sort } from '../../../../term/sort.js';
import type { Solver } from '../../engine/fixpoint.js';
import type { Slot, Slots, Sought } from '../slots.js';
import type { Edge, StateSpace } from '../state-space.js';
import type { Abstract, Address, Block, Site, Terms } from '../terms.js';
import { type Allocator, type Allocators, allocatorsOf } from './allocators.js';
import { MAX_OFFSET } from './arithmetic.js';
import { Counters } from './counters.js';
import { Escapes } from './escapes.js';
import { Refutation, type Refuted } from './refutation.js';
import { isWritten, takenBy, updatesIn } from './taken.js';

export const isReleased = (term: Abstract): term is Site => term.kind === 'site' && term.block.isReleased;
const isCounted = (term: Abstract): term is Site => term.kind === 'site' && term.block.isCounted;

/** Of the addresses of an allocator that releases some. */
interface Lifetime {
  /** The heaps that may hold them safely, since an entry goes no later than the addresses in it. */
  readonly indexed: readonly number[];
  readonly outliving: ReadonlySet<Pick<Edge, 'sort'>>;
}

export class Blocks {
  readonly counters: Counters;
  readonly escapes: Escapes;
  /** The running task: the place of its step, and whether it is that of a recursive function. */
  task = { place: '', isFunction: false };
  private readonly allocators: Allocators;
  private readonly blocks = new Map<string, Block>();
  private readonly lifetimes = new Map<number, Lifetime>();

  constructor(
    private readonly space: StateSpace,
    private readonly slots: Slots,
    solver: Solver,
    /** By component: the address of all versions of a heap. */
    private readonly heaps: readonly (Address | undefined)[],
    private readonly refuted: Refuted,
  ) {
    const allocators = (this.allocators = allocatorsOf(space));
    const counters = allocators.counters.filter(({ component }) => !refuted.has(component));
    this.counters = new Counters(counters, [...allocators.steady.keys()], slots, solver);
    this.escapes = new Escapes(slots, solver);
    for (const allocator of [...counters, ...allocators.steady.values()]) {
      if (allocator.releases.size === 0) continue;
      const indexed = counters.includes(allocator)
        ? allocators.indexedBy(allocator).filter((heap) => !refuted.has(heap))
        : [];
      this.lifetimes.set(allocator.component, { indexed, outliving: allocators.outliving(allocator, indexed) });
    }
  }

  /** What a call of a built-in function on `map` gives, if that is an allocation. */
  fresh(name: string | undefined, call: Call, map: Slot): Slot | undefined {
    if (name !== 'fresh' || this.task.isFunction) return undefined;
    const found = this.allocators.fresh.get(call);
    if (found) return this.keyFrom(found.allocator, 0, found.isReleased);
    const { updates, base } = updatesIn(map);
    const component = base.address ? this.heaps.indexOf(base.address) : -1;
    const allocator = this.allocators.steady.get(component);
    if (!allocator || allocator.releases.size > 0 || this.refuted.has(component)) return undefined;
    // Each of the step's earlier updates must be at the key that was fresh then.
    const isInTurn = updates
      .reverse()
      .every(
        ([{ next, terms }, value], i) => value && next?.counter === component && (terms?.items[0] as Site).offset === i,
      );
    if (!isInTurn || updates.length > MAX_OFFSET) return undefined;
    const slot = this.keyFrom(allocator, updates.length, false);
    takenBy(this.slots).owed.set(slot, { key: slot.terms?.items[0] as Site, isKept: false });
    return slot;
  }

  /** To be told of the store that a step leaves, once all that it has built is stored. */
  settle(store: readonly Slot[]): void {
    for (const { key, isKept } of takenBy(this.slots).owed.values())
      if (isKept && !isWritten(store[key.block.component], key)) throw new Refutation(key.block.component);
  }

  /** Whether an address that is stored along `edge` may be there after it has been released. */
  mayDangle(edge: Pick<Edge, 'sort'>): boolean {
    return edge.sort.kind === 'Int' && [...this.lifetimes.values()].some(({ outliving }) => outliving.has(edge));
  }

  /** `terms`, those of `slot`, as they are stored along `edge`. An address that may dangle may be anyone's, and is a star. */
  keptAt(edge: Pick<Edge, 'sort'>, slot: Slot, terms: Terms): Terms {
    const { escapes, task } = this;
    const { table } = this.slots;
    this.noteKept(slot);
    const outlives = (term: Abstract): term is Site =>
      isReleased(term) && !!this.lifetimes.get(term.block.component)?.outliving.has(edge);
    if (!terms.items.some(outlives)) return terms;
    const kept = terms.items.map((term) => {
      if (!outlives(term)) return term;
      const escaped = escapes.escaped(term);
      // A function does not see the heap as the step leaves it.
      if (escaped && task.isFunction) throw new Refutation(term.block.component);
      if (escaped) escapes.note(slot, task.place);
      return escaped ?? table.star(edge.sort);
    });
    return table.sets.of(kept);
  }

  /** To be told of each key at which an entry is made or removed. */
  noteWrite(key: Abstract, slot: Slot, removes: boolean): void {
    this.noteKept(slot);
    if (isCounted(key)) this.counters.noteKey(key);
    if (removes && this.escapes.hasEscaped(key)) throw new Refutation(key.block.component);
  }

  /** The keys to look for in `map`, which is of `sort`. */
  seek(map: Address | undefined, sort: Sort, key: Slot): Sought {
    const { slots, escapes } = this;
    escapes.decide(key);
    const keys = escapes.keysAt(this.task.place, slots.keysOf(key));
    const heap = map ? this.heaps.indexOf(map) : -1;
    for (const each of keys.items) if (isCounted(each)) this.counters.noteKey(each);
    const unsure = keys.items.filter((each) => this.mayBeNew(each) || !this.hasEntry(heap, each));
    if (unsure.length === 0) return { keys, isPresent: true };
    this.refuteIndexed(sort);
    const isStale = unsure.some((each) => this.isReused(each));
    return { keys: isStale ? slots.table.sets.one(slots.table.star(sort.parameters[0])) : keys, isPresent: false };
  }

  /** The keys whose entries in one of `heaps` may ever be found at `key`. Nothing, if those are all. */
  aliasesOf(key: Abstract, heaps: readonly number[]): Abstract[] | undefined {
    const isStale = this.isReused(key) && !heaps.some((heap) => this.hasEntry(heap, key));
    return isStale ? undefined : [key, this.escapes.escaped(key) ?? key];
  }

  private keyFrom({ component, least }: Allocator, offset: number, isReleased: boolean): Slot {
    const { slots, task } = this;
    const make = (): Block => ({ component, least, place: task.place, isCounted: false, isReleased });
    const block = obtain(this.blocks, `${component} ${isReleased} ${task.place}`, make);
    if (isReleased && this.heaps[component] && !this.refuted.has(component)) this.escapes.follow(block);
    takenBy(slots).blocks.add(block);
    return {
      ...slots.of(slots.table.site(block, offset)),
      next: { counter: component, offset: BigInt(offset) },
      isLocal: isReleased,
    };
  }

  private noteKept(slot: Slot): void {
    const owed = slot.next && takenBy(this.slots).owed.get(slot);
    if (owed) owed.isKept = true;
  }

  /** An address that the step under way takes has no entry yet. */
  private mayBeNew(key: Abstract): boolean {
    const { task, slots } = this;
    return (
      key.kind === 'site' && (task.isFunction ? key.block.place === task.place : takenBy(slots).blocks.has(key.block))
    );
  }

  /** An address that is taken again finds what its last owner left there, unless its present owner has made an entry. */
  private isReused(key: Abstract): boolean {
    return key.kind === 'site' && this.lifetimes.has(key.block.component);
  }

  /** Whether the heap in `component` is sure to have an entry for `key`, which its present owner has made. */
  private hasEntry(component: number, key: Abstract): boolean {
    if (!this.allocators.steady.has(component)) return false;
    if (key.kind === 'constant')
      return (this.space.language.components[component].initial as TermMap).get(key.value) !== undefined;
    if (key.kind !== 'site') return false;
    if (!key.block.isCounted) return key.block.component === component;
    // A heap that releases keys of its own may lose one that is equal.
    return !this.lifetimes.has(component) && this.counters.isInitialised(key, component);
  }

  /** A look-up that may find the entry of a released key may find released addresses in it. */
  private refuteIndexed(sort: Sort): void {
    const { space } = this;
    for (const { indexed, outliving } of this.lifetimes.values()) {
      const heap = indexed.find((each) => space.components[each].sort === sort);
      if (heap !== undefined && !outliving.has(space.field(sort.constructors[0], 2))) throw new Refutation(heap);
    }
  }
}

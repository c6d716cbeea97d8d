// Allocation sites: which integers of one analysis are addresses, and what a look-up at one can find.
import type { Call } from '../../../../core/language.js';
import { obtain } from '../../../../term/collections.js';
import type { TermMap } from '../../../../term/map.js';
import type { Sort } from '../../../../term/sort.js';
import type { Solver } from '../../engine/fixpoint.js';
import type { Slot, Slots, Sought } from '../slots.js';
import type { Edge, StateSpace } from '../state-space.js';
import type { Abstract, Address, Block, Site, Terms } from '../terms.js';
import { type Allocators, allocatorsOf } from './allocators.js';
import { Counters } from './counters.js';
import { Escapes } from './escapes.js';
import { Refutation, type Refuted } from './refutation.js';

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
    this.counters = new Counters(counters, allocators.steady, slots, solver);
    this.escapes = new Escapes(slots, solver);
    for (const allocator of new Set([...counters, ...[...allocators.fresh.values()].map((each) => each.allocator)])) {
      if (allocator.releases.size === 0) continue;
      const indexed = counters.includes(allocator)
        ? allocators.indexedBy(allocator).filter((heap) => !refuted.has(heap))
        : [];
      this.lifetimes.set(allocator.component, { indexed, outliving: allocators.outliving(allocator, indexed) });
    }
  }

  /** What a call of `fresh` gives, if that is an allocation. */
  fresh(call: Call): Slot | undefined {
    const found = this.allocators.fresh.get(call);
    if (!found) return undefined;
    const [{ component, least }, { isReleased }, { place }] = [found.allocator, found, this.task];
    const block = obtain(this.blocks, `${component} ${isReleased} ${place}`, () => ({
      component,
      least,
      place,
      isCounted: false,
      isReleased,
    }));
    if (isReleased && this.heaps[component] && !this.refuted.has(component)) this.escapes.follow(block);
    return { ...this.slots.of(this.slots.table.site(block, 0)), isLocal: isReleased };
  }

  /** Whether an address that is stored along `edge` may be there after it has been released. */
  mayDangle(edge: Pick<Edge, 'sort'>): boolean {
    return edge.sort.kind === 'Int' && [...this.lifetimes.values()].some(({ outliving }) => outliving.has(edge));
  }

  /** `terms`, those of `slot`, as they are stored along `edge`. An address that may dangle may be anyone's, and is a star. */
  keptAt(edge: Pick<Edge, 'sort'>, slot: Slot, terms: Terms): Terms {
    const { escapes, task } = this;
    const { table } = this.slots;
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
    if (isCounted(key)) this.counters.noteWrite(key, slot, this.task.place);
    if (removes && this.escapes.hasEscaped(key)) throw new Refutation(key.block.component);
  }

  /** The keys to look for in `map`, which is of `sort`. */
  seek(map: Address | undefined, sort: Sort, key: Slot): Sought {
    const { slots, escapes } = this;
    escapes.decide(key);
    const keys = escapes.keysAt(this.task.place, slots.keysOf(key));
    const heap = map ? this.heaps.indexOf(map) : -1;
    for (const each of keys.items) if (isCounted(each)) this.counters.noteKey(each);
    const unsure = keys.items.filter((each) => !this.hasEntry(heap, each));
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

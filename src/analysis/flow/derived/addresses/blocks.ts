// Allocation sites. The addresses that one step of a program takes form a block, and addresses of different blocks differ.
// For a counter that is an assumption, which the analysis tests as it goes. If it fails, the analysis starts again without it.
import type { Call } from '../../../../core/language.js';
import { isStep } from '../../../../core/premises.js';
import { type MachineRule, machineRuleTerms } from '../../../../machine/rule.js';
import { obtain } from '../../../../term/collections.js';
import type { TermMap } from '../../../../term/map.js';
import { once } from '../../../../term/once.js';
import type { Constructor, Sort } from '../../../../term/sort.js';
import { isVariable } from '../../../../term/term.js';
import { allSubterms } from '../../../../term/walk.js';
import { type Cell, type Solver, cell } from '../../engine/fixpoint.js';
import type { Sought, Slot, Slots } from '../slots.js';
import type { Edge, StateSpace } from '../state-space.js';
import type { Move } from '../step.js';
import { type Abstract, type Address, type Block, type Terms, search } from '../terms.js';
import { type Allocator, type Allocators, allocatorsOf } from './allocators.js';
import { MAX_OFFSET } from './arithmetic.js';

type Site = Extract<Abstract, { kind: 'site' }>;

export const isReleased = (term: Abstract): term is Site => term.kind === 'site' && term.block.isReleased;

/** What an earlier try has refuted, by component: that it is a counter of addresses, or that its entries go with their keys. */
export type Refuted = ReadonlySet<number>;

export class Refutation {
  constructor(readonly component: number) {}
}

/** What is found out about a counter's block. */
interface Usage {
  /** The fewest addresses that it has had, and the number that keys have needed. */
  size: number;
  needed: number;
  /** By heap and offset: whether the step that takes that address may leave it without an entry there. */
  readonly unwritten: Map<string, Cell<boolean>>;
  /** Whether an entry is made for an older block of this site, at the very place where the new ones are taken. */
  readonly isMixed: Cell<boolean>;
}

/** The components that a rule does more with than to hand them on. */
const usedBy = once((rule: MachineRule): boolean[] => {
  const all = allSubterms(machineRuleTerms(rule));
  return rule.from.store.map(
    (part, i) => !isVariable(part) || part !== rule.to.store[i] || all.filter((term) => term === part).length > 2,
  );
});

export class Blocks {
  private readonly allocators: Allocators;
  private readonly counters: readonly Allocator[];
  private readonly blocks = new Map<string, Block>();
  private readonly usages = new Map<Block, Usage>();
  /** By allocator: the heaps that may hold its addresses since their entries go with their keys, and where else those may end up. */
  private readonly lifetimes = new Map<
    number,
    { readonly indexed: readonly number[]; readonly outliving: ReadonlySet<Edge> }
  >();
  private readonly keyed = new Set<number>();

  constructor(
    private readonly space: StateSpace,
    private readonly slots: Slots,
    private readonly solver: Solver,
    /** By component: the address of all versions of a heap. */
    private readonly heaps: readonly (Address | undefined)[],
    refuted: Refuted,
  ) {
    const allocators = (this.allocators = allocatorsOf(space));
    this.counters = allocators.counters.filter(({ component }) => !refuted.has(component));
    for (const allocator of new Set([
      ...this.counters,
      ...[...allocators.fresh.values()].map((each) => each.allocator),
    ])) {
      const isReused = this.counters.includes(allocator) && allocator.releases.size > 0;
      const indexed = isReused ? allocators.indexedBy(allocator).filter((heap) => !refuted.has(heap)) : [];
      this.lifetimes.set(allocator.component, { indexed, outliving: allocators.outliving(allocator, indexed) });
    }
  }

  /** What a call of `fresh` at `place` gives, if that is an allocation. */
  fresh(call: Call, place: string): Slot | undefined {
    const found = this.allocators.fresh.get(call);
    if (!found) return undefined;
    const { allocator, isReleased } = found;
    return this.slots.of(this.slots.table.site(this.blockOf(allocator, place, `${isReleased}`, isReleased), 0));
  }

  /** `store` as the step that rewrites `ctor` at `place` sees it: each counter is the first address of a new block. */
  before(store: readonly Slot[], ctor: Constructor | undefined, place: string): readonly Slot[] {
    const { slots } = this;
    return this.counters.reduce((seen, counter) => {
      const block = this.blockOf(counter, place, `${slots.table.numbers.of(ctor)}`, counter.releases.size > 0);
      const next = { counter: counter.component, offset: 0n };
      return seen.with(counter.component, { ...slots.of(slots.table.site(block, 0)), next, holder: null });
    }, store);
  }

  /** Notes how many addresses `move` has taken, and gives its store, in which a counter is any integer. */
  after({ rule, store }: Move, ctor: Constructor | undefined, place: string): readonly Slot[] {
    return this.counters.reduce((left, counter) => {
      const { component, releases } = counter;
      if (usedBy(rule)[component]) {
        const { next } = store[component];
        const contracted = rule.origins.filter(({ premises }) => !premises.some(isStep));
        const advances = next?.counter === component && next.offset >= 0n;
        if (!advances && !(contracted.length === 1 && releases.has(contracted[0]))) throw new Refutation(component);
        const block = this.blockOf(counter, place, `${this.slots.table.numbers.of(ctor)}`, releases.size > 0);
        this.take(block, advances ? Math.min(Number(next.offset), MAX_OFFSET + 1) : 0, store);
      }
      return left.with(component, this.slots.any(this.space.components[component].sort));
    }, store);
  }

  /** Whether an address that is stored along `edge` may be there after it has been released. */
  mayDangle(edge: Pick<Edge, 'sort'>): boolean {
    return (
      edge.sort.kind === 'Int' && [...this.lifetimes.values()].some(({ outliving }) => outliving.has(edge as Edge))
    );
  }

  /** Such an address may be anyone's by then, and so is a star. */
  keptAt(edge: Pick<Edge, 'sort'>, terms: Terms): Terms {
    const { table } = this.slots;
    const dangles = (term: Abstract): boolean =>
      isReleased(term) && !!this.lifetimes.get(term.block.component)?.outliving.has(edge as Edge);
    return terms.items.some(dangles)
      ? table.sets.of(terms.items.map((term) => (dangles(term) ? table.star(edge.sort) : term)))
      : terms;
  }

  /** To be told of each key at which a step at `place` makes an entry. */
  noteWrite(key: Abstract, slot: Slot, place: string): void {
    if (key.kind !== 'site' || !key.block.isCounted) return;
    this.noteKey(key);
    if (!slot.next && key.block.place === place) this.solver.write(this.usageOf(key.block).isMixed, true);
  }

  /** The keys to look for in `map`, which is of `sort`. An address that is taken again finds what its last owner left there. */
  seek(map: Address | undefined, sort: Sort, keys: Terms): Sought {
    const { table } = this.slots;
    const heap = map ? this.heaps.indexOf(map) : -1;
    for (const key of keys.items) if (key.kind === 'site' && key.block.isCounted) this.noteKey(key);
    const unsure = keys.items.filter((key) => !this.hasEntry(heap, key));
    for (const { indexed } of unsure.length > 0 ? this.lifetimes.values() : [])
      for (const each of indexed)
        if (this.space.components[each].sort === sort && this.holdsReleased(each)) throw new Refutation(each);
    const isStale = unsure.some(isReleased);
    return { keys: isStale ? table.sets.one(table.star(sort.parameters[0])) : keys, isPresent: unsure.length === 0 };
  }

  /** A counter none of whose values has been a key counts something else, which is better known by its constants. */
  unused(): number[] {
    const taken = new Set([...this.usages.keys()].map(({ component }) => component));
    return [...taken].filter((component) => !this.keyed.has(component));
  }

  /** Whether the heap in `component` is sure to have an entry for `key`, which its present owner has made. */
  hasEntry(component: number, key: Abstract): boolean {
    if (!this.allocators.steady.has(component)) return false;
    if (key.kind === 'constant')
      return (this.space.language.components[component].initial as TermMap).get(key.value) !== undefined;
    if (key.kind !== 'site') return false;
    if (!key.block.isCounted) return key.block.component === component;
    return (
      key.offset !== undefined &&
      this.isKept(component) &&
      !this.solver.read(this.unwritten(key.block, component, key.offset))
    );
  }

  /** A heap that has `fresh` keys released may lose an address of a counter that is equal to one. */
  private isKept(component: number): boolean {
    return !this.lifetimes.get(component)?.outliving.size;
  }

  /** Whether exempting a heap has spared any edge. */
  private holdsReleased(heap: number): boolean {
    const { to } = this.space.components[heap];
    const value = to.flatMap((vertex) => (typeof vertex === 'string' ? [] : this.space.field(vertex, 2)));
    return [...this.lifetimes.values()].some(
      ({ indexed, outliving }) => indexed.includes(heap) && value.some((edge) => !outliving.has(edge)),
    );
  }

  private blockOf({ component, least }: Allocator, place: string, kind: string, isReleased: boolean): Block {
    const isCounted = this.space.components[component].sort.kind === 'Int';
    return obtain(this.blocks, `${component} ${kind} ${place}`, () => ({
      component,
      least,
      place,
      isCounted,
      isReleased,
    }));
  }

  private usageOf(block: Block): Usage {
    return obtain(this.usages, block, () => ({
      size: Infinity,
      needed: 0,
      unwritten: new Map(),
      isMixed: cell(false),
    }));
  }

  private unwritten(block: Block, heap: number, offset: number): Cell<boolean> {
    return obtain(this.usageOf(block).unwritten, `${heap} ${offset}`, () => cell(false));
  }

  private noteKey({ block, offset }: Site): void {
    const usage = this.usageOf(block);
    this.keyed.add(block.component);
    // An index has been compared with the length itself.
    usage.needed = Math.max(usage.needed, (offset ?? -1) + 1);
    if (usage.needed > usage.size) throw new Refutation(block.component);
  }

  private take(block: Block, size: number, store: readonly Slot[]): void {
    const usage = this.usageOf(block);
    usage.size = Math.min(usage.size, size);
    if (usage.needed > usage.size) throw new Refutation(block.component);
    for (const heap of this.allocators.steady) {
      for (let offset = 0; offset < usage.size; offset++) {
        if (!this.isWritten(store[heap], this.slots.table.site(block, offset) as Site))
          this.solver.write(this.unwritten(block, heap, offset), true);
      }
    }
  }

  /** Whether the step that has built `map` is sure to have made an entry for `key`, which it has just taken. */
  private isWritten(map: Slot, key: Site): boolean {
    const { slots, solver } = this;
    if (map.built) {
      const [rest, own, value] = map.built.args;
      return !!value && ((!!own.next && own.terms === slots.table.sets.one(key)) || this.isWritten(rest, key));
    }
    // A function's result ends in the heap as it was, among whose versions is the first, which has no such key.
    if (map.address || solver.read(this.usageOf(key.block).isMixed)) return false;
    const isKey = (own: Abstract): boolean => own === key;
    return !search(slots.terms(map).items, slots.read, isKey, isKey).absent;
  }
}

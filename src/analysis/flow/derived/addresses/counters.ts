// The addresses that a counter gives. Those that one step takes form a block, and the assumption is that blocks never overlap:
// the counter only goes up, or back at the end of a scope, and each key is within its block.
import { isStep } from '../../../../core/premises.js';
import { usedBy } from '../../../../machine/rule.js';
import { obtain } from '../../../../term/collections.js';
import type { Constructor } from '../../../../term/sort.js';
import { type Cell, type Solver, cell } from '../../engine/fixpoint.js';
import type { Slot, Slots } from '../slots.js';
import type { Move } from '../step.js';
import type { Block, Site } from '../terms.js';
import { isWritten, takenBy } from './taken.js';
import type { Allocator } from './allocators.js';
import { MAX_OFFSET } from './arithmetic.js';
import { Refutation } from './refutation.js';

/** What is found out about a block. */
interface Usage {
  /** The fewest addresses that it has had, and the number that keys have needed. */
  size: number;
  needed: number;
  /** By heap and offset: whether the step that takes that address may leave it without an entry there. */
  readonly unwritten: Map<string, Cell<boolean>>;
}

export class Counters {
  private readonly blocks = new Map<string, Block>();
  private readonly usages = new Map<Block, Usage>();
  private readonly keyed = new Set<number>();

  constructor(
    readonly allocators: readonly Allocator[],
    private readonly heaps: Iterable<number>,
    private readonly slots: Slots,
    private readonly solver: Solver,
  ) {}

  /** `store` as the step that rewrites `ctor` at `place` sees it: each counter is the first address of a new block. */
  before(store: readonly Slot[], ctor: Constructor | undefined, place: string): readonly Slot[] {
    const { slots } = this;
    return this.allocators.reduce((seen, counter) => {
      const block = this.blockOf(counter, ctor, place);
      takenBy(slots).blocks.add(block);
      const first = slots.of(slots.table.site(block, 0));
      return seen.with(counter.component, { ...first, next: { counter: counter.component, offset: 0n }, holder: null });
    }, store);
  }

  /** Notes how many addresses that step has taken, and gives its store, in which a counter is any integer. */
  after({ rule, store }: Move, ctor: Constructor | undefined, place: string): readonly Slot[] {
    const { slots } = this;
    return this.allocators.reduce((left, counter) => {
      const { component, releases } = counter;
      if (usedBy(rule)[component]) {
        const { next } = store[component];
        const contracted = rule.origins.filter(({ premises }) => !premises.some(isStep));
        const advances = next?.counter === component && next.offset >= 0n;
        if (!advances && !(contracted.length === 1 && releases.has(contracted[0]))) throw new Refutation(component);
        this.take(
          this.blockOf(counter, ctor, place),
          advances ? Math.min(Number(next.offset), MAX_OFFSET + 1) : 0,
          store,
        );
      }
      return left.with(component, slots.any(slots.table.language.components[component].sort));
    }, store);
  }

  noteKey({ block, offset }: Site): void {
    const usage = this.usageOf(block);
    this.keyed.add(block.component);
    // An index has been compared with the length itself.
    usage.needed = Math.max(usage.needed, (offset ?? -1) + 1);
    if (usage.needed > usage.size) throw new Refutation(block.component);
  }

  /** Whether the step that takes an address always makes an entry for it in `heap`. */
  isInitialised({ block, offset }: Site, heap: number): boolean {
    return offset !== undefined && !this.solver.read(this.unwritten(block, heap, offset));
  }

  /** A counter none of whose values has been a key counts something else, which is better known by its constants. */
  unused(): number[] {
    const taken = new Set([...this.usages.keys()].map(({ component }) => component));
    return [...taken].filter((component) => !this.keyed.has(component));
  }

  private blockOf({ component, least, releases }: Allocator, ctor: Constructor | undefined, place: string): Block {
    const name = `${component} ${this.slots.table.numbers.of(ctor)} ${place}`;
    return obtain(this.blocks, name, () => ({
      component,
      least,
      place,
      isCounted: true,
      isReleased: releases.size > 0,
    }));
  }

  private usageOf(block: Block): Usage {
    return obtain(this.usages, block, () => ({
      size: Infinity,
      needed: 0,
      unwritten: new Map(),
    }));
  }

  private unwritten(block: Block, heap: number, offset: number): Cell<boolean> {
    return obtain(this.usageOf(block).unwritten, `${heap} ${offset}`, () => cell(false));
  }

  private take(block: Block, size: number, store: readonly Slot[]): void {
    const usage = this.usageOf(block);
    usage.size = Math.min(usage.size, size);
    if (usage.needed > usage.size) throw new Refutation(block.component);
    for (const heap of this.heaps) {
      for (let offset = 0; offset < usage.size; offset++) {
        if (!isWritten(store[heap], this.slots.table.site(block, offset)))
          this.solver.write(this.unwritten(block, heap, offset), true);
      }
    }
  }
}

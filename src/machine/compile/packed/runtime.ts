// What packed code calls. None of it reports a limit: it gives way, and the plain machine takes that step and reports it.
import { boundedInteger, lengthOf } from '../../../core/builtins.js';
import type { Call, NativeFunction } from '../../../core/language.js';
import type { World } from '../../../core/world.js';
import { OutOfMemory, checkMemory, limits, weighed } from '../../../term/limits.js';
import type { Sort } from '../../../term/sort.js';
import type { Constant } from '../../../term/term.js';
import type { Heap } from './heap.js';
import { type Packing, isPackedNode, packedEntries } from './packing.js';
import type { Row } from './rows.js';
import { type Int, type Leaf, type Packed, type PackedNode, packLeaf, unpackLeaf } from './values.js';

/** Reading a heap takes longer with each update that waits. */
export const MAX_WAITING = 200;
/** The most nodes that are compared or copied in one call. */
const MAX_NODES = 100_000;

/** What a run of steps may still do. It is shared by all the code of one language. */
export class Allowance {
  /** Steps, and steps that were cut off. */
  fuel = 0;
  unspent = 0;
  /** Calls of recursive functions. Below 0, the step under way has given way, and its result counts for nothing. */
  calls = 0;

  pause(): void {
    this.unspent += this.fuel;
    this.fuel = 0;
  }

  giveWay(): undefined {
    this.calls = -1;
    return void this.pause();
  }
}

export const BIG = {
  add: (a: Int, b: Int) => packLeaf(BigInt(a) + BigInt(b)),
  sub: (a: Int, b: Int) => packLeaf(BigInt(a) - BigInt(b)),
  mul: (a: Int, b: Int) => packLeaf(boundedInteger(BigInt(a) * BigInt(b), '`mul`')),
  div: (a: Int, b: Int) => packLeaf(BigInt(a) / BigInt(b)),
  mod: (a: Int, b: Int) => packLeaf(BigInt(a) % BigInt(b)),
};

export class Runtime {
  constructor(
    private readonly packing: Packing,
    private readonly allowance: Allowance,
  ) {}

  /** A function that has gone on after giving way may be given what it never would be, so it is not called. */
  private attempt<Result>(action: () => Result): Result | undefined {
    try {
      return this.allowance.calls < 0 ? undefined : action();
    } catch (error) {
      if (error instanceof OutOfMemory) throw error;
      return this.allowance.giveWay();
    }
  }

  /** Its arguments and its result are leaves. */
  native(call: Call, args: readonly Leaf[], world: World): { value: Leaf; world: World } | undefined {
    const { apply, pure } = call.callee as NativeFunction;
    const invoke = (): ReturnType<typeof apply> => apply(args.map(unpackLeaf), world, call);
    // A read or a print that throws must not be tried again.
    const returned = pure || this.allowance.calls < 0 ? this.attempt(invoke) : invoke();
    return returned && { value: packLeaf(returned.term as Constant), world: returned.world };
  }

  product(a: Int, b: Int): Leaf | undefined {
    return this.attempt(() => BIG.mul(a, b));
  }

  join(a: string, b: string): string | undefined {
    return a.length + b.length <= limits['string-length'] ? weighed(a + b) : this.allowance.giveWay();
  }

  lengthOfText(text: string): number {
    return Number(lengthOf(text));
  }

  equal(left: Packed, right: Packed): boolean {
    const [ours, theirs] = [left as PackedNode, right as PackedNode];
    // Most are constants such as numbers, with one field at most, which is a leaf.
    if (ours.tag === undefined || ours.f1 !== undefined || typeof ours.f0 === 'object')
      return this.equalDeeply(left, right);
    return ours.tag === theirs.tag && ours.f0 === theirs.f0;
  }

  private equalDeeply(left: Packed, right: Packed): boolean {
    const pending = [left, right];
    for (let seen = 0; pending.length > 0; seen++) {
      const [b, a] = [pending.pop() as Packed, pending.pop() as Packed];
      if (a === b) continue;
      if (typeof a !== 'object' || typeof b !== 'object' || (a as PackedNode).tag !== (b as PackedNode).tag)
        return false;
      if (seen > Math.min(MAX_NODES, limits['term-size'] / 2)) return this.allowance.giveWay() ?? false;
      const [ours, theirs] = [this.packing.partsOf(a), this.packing.partsOf(b)];
      if (ours.length !== theirs.length) return false;
      ours.forEach((part, i) => pending.push(part, theirs[i]));
    }
    return true;
  }

  concat(sort: Sort, front: PackedNode, back: Packed): Packed | undefined {
    return this.list(sort, this.itemsOf(front), back);
  }

  reverse(sort: Sort, items: PackedNode): Packed | undefined {
    return this.list(sort, this.itemsOf(items).reverse());
  }

  keys(sort: Sort, map: Row | Heap): Packed | undefined {
    return this.list(
      sort,
      packedEntries(map).map(([key]) => key),
    );
  }

  private itemsOf(list: PackedNode): Packed[] {
    const items = [];
    for (
      let rest: Packed = list;
      isPackedNode(rest) && this.packing.constructorOf(rest).role === 'cons';
      rest = rest.f1
    )
      items.push(rest.f0);
    return items;
  }

  private list(
    { constructors: [nil, cons] }: Sort,
    items: readonly Packed[],
    tail: Packed = this.packing.node(nil, []),
  ): Packed | undefined {
    if (2 * items.length > limits['term-size']) return this.allowance.giveWay();
    checkMemory('a list', items.length);
    return items.reduceRight((rest, item) => this.packing.node(cons, [item, rest]), tail);
  }
}

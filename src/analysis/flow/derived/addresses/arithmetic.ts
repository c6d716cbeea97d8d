// Sums and comparisons of abstract integers. An address stays in its block, and a test leaves its mark on what it has compared.
import type { Sort } from '../../../../term/sort.js';
import type { Slot, Slots } from '../slots.js';
import { type Abstract, leastOf } from '../terms.js';

/** An address that is further into its block is any integer. */
export const MAX_OFFSET = 32;

const larger = (a: bigint | undefined, b: bigint | undefined): bigint | undefined =>
  a === undefined || (b !== undefined && b > a) ? b : a;

const integerIn = (term: Abstract): bigint | undefined =>
  term.kind === 'constant' ? (term.value as bigint) : undefined;

export class Arithmetic {
  constructor(private readonly slots: Slots) {}

  /** `lessEq(a, b)` is asked as the opposite of `less(b, a)`, so that the two agree. */
  less(a: Slot, b: Slot): boolean {
    const { slots } = this;
    const [[leastA, mostA], [leastB, mostB]] = [this.boundsOf(a), this.boundsOf(b)];
    const isLess = slots.remember('less', [a, b], () => {
      if (mostA !== undefined && leastB !== undefined && mostA < leastB) return true;
      return a !== b && !(leastA !== undefined && mostB !== undefined && leastA >= mostB) && slots.either();
    });
    if (!isLess) a.least = larger(leastA, leastB);
    else if (leastA !== undefined) b.least = larger(leastB, leastA + 1n);
    if (isLess) (a.below ??= []).push(b);
    return isLess;
  }

  /** `a + b`, or with `sign` -1, `a - b`. Nothing if both are constants. */
  sum(a: Slot, b: Slot, sign: 1n | -1n, sort: Sort): Slot | undefined {
    const { slots } = this;
    const isAddress = (slot: Slot): boolean =>
      !!slot.next || slots.terms(slot).items.some(({ kind }) => kind === 'site');
    const [base, shift] = sign > 0 && !isAddress(a) ? [b, a] : [a, b];
    const isConstant = (slot: Slot): boolean =>
      slots.terms(slot).items.length === 1 && slots.terms(slot).items[0].kind === 'constant';
    if (isConstant(a) && isConstant(b)) return undefined;
    const moved = isAddress(base) ? this.shifted(base, shift, sign) : undefined;
    const [least, most] = this.boundsOf(shift);
    const step = sign > 0 ? least : most === undefined ? undefined : -most;
    const [start] = this.boundsOf(base);
    return {
      ...(moved ? slots.of(moved) : slots.any(sort)),
      least: start === undefined || step === undefined ? undefined : start + step,
      next:
        base.next && step !== undefined ? { counter: base.next.counter, offset: base.next.offset + step } : undefined,
    };
  }

  private shifted(base: Slot, shift: Slot, sign: bigint): Abstract | undefined {
    const { slots } = this;
    const address = slots.single(base);
    if (address.kind !== 'site' || address.offset === undefined || !address.block.isCounted) return undefined;
    const [least = -1n] = this.boundsOf(shift);
    const isIndex = sign > 0 && least >= 0n && !!base.extent && !!shift.below?.includes(base.extent);
    if (isIndex && address.offset === 0) return slots.table.site(address.block, undefined);
    const distance = integerIn(slots.single(shift));
    const offset = distance === undefined ? -1 : address.offset + Number(sign * distance);
    return offset >= 0 && offset <= MAX_OFFSET ? slots.table.site(address.block, offset) : undefined;
  }

  private boundsOf(slot: Slot): [least: bigint | undefined, most: bigint | undefined] {
    const { items } = this.slots.terms(slot);
    const extreme = (bounds: (bigint | undefined)[], sign: bigint): bigint | undefined =>
      bounds.every((bound) => bound !== undefined) ? bounds.reduce((a, b) => (sign * a > sign * b ? a : b)) : undefined;
    return [larger(slot.least, extreme(items.map(leastOf), -1n)), extreme(items.map(integerIn), 1n)];
  }
}

import type { Constructor, Sort } from '../term/sort.js';

/**
 * The size of each sort's smallest term, using only `allowed` constructors. Infinite if there is none.
 * `known` may give the size for a field where other constructors are allowed.
 */
export function smallestSizes(
  sorts: readonly Sort[],
  allowed: (ctor: Constructor) => boolean,
  known?: (ctor: Constructor, field: number) => number | undefined,
): (sort: Sort) => number {
  const sizes = new Map<Sort, number>();
  const sizeOf = (sort: Sort): number => (sort.kind === 'declared' ? (sizes.get(sort) ?? Infinity) : 0);
  const constructors = sorts.flatMap((sort) => (sort.kind === 'declared' ? sort.constructors.filter(allowed) : []));
  for (let shrank = true; shrank;) {
    shrank = false;
    for (const ctor of constructors) {
      const { sort, fields } = ctor;
      const size = fields.reduce((sum, field, i) => sum + (known?.(ctor, i) ?? sizeOf(field.sort)), 1);
      shrank ||= size < sizeOf(sort);
      sizes.set(sort, Math.min(size, sizeOf(sort)));
    }
  }
  return sizeOf;
}

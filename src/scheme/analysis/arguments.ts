// Abstract argument lists, whose length `apply` may leave unknown.
import type { Primitive } from '../primitives/primitive.js';
import { elementsOf } from '../primitives/structures.js';
import type { Lambda } from '../syntax/syntax.js';
import { type Heap, type Values, may } from './values.js';

export interface Arguments {
  readonly known: readonly Values[];
  /** Any number of further arguments may follow, each one of these. */
  readonly more?: Values;
}

/** The procedures that `apply` calls, given these arguments, and what it gives them. */
export function spread({ known, more }: Arguments, heap: Heap): { callees: Values; args: Arguments } {
  const callees = known.at(0) ?? more ?? heap.none;
  // With a tail of unknown length, the list is either the last known argument or one of the tail.
  const last = heap.union(known.length > 1 ? known[known.length - 1] : heap.none, more ?? heap.none);
  const elements = heap.union(elementsOf(last, heap), more ? last : heap.none);
  return { callees, args: { known: known.slice(1, -1), more: elements === heap.none ? undefined : elements } };
}

/** The argument lists with at least `least` and at most `most` items. Two more than are known show all that more would. */
export function lengthsOf({ known, more }: Arguments, least: number, most: number): (readonly Values[])[] {
  const shortest = Math.max(least, known.length);
  const longest = Math.min(most, more ? shortest + 2 : known.length);
  const lists: (readonly Values[])[] = [];
  for (let length = shortest; length <= longest; length++)
    lists.push(
      length === known.length ? known : [...known, ...Array<Values>(length - known.length).fill(more as Values)],
    );
  return lists;
}

export function resultOf({ abstract, least, most }: Primitive, args: Arguments, heap: Heap): Values {
  let result = heap.none;
  for (const list of lengthsOf(args, least, most)) result = heap.union(result, abstract(list, heap));
  return result;
}

/** What each parameter gets, the rest parameter last; or nothing, if the count cannot be right. */
export function parametersOf({ params, rest }: Lambda, args: Arguments, heap: Heap): readonly Values[] | undefined {
  const lists = lengthsOf(args, params.length, rest ? Infinity : params.length);
  if (!rest || lists.length === 0) return lists.at(0);
  let others = heap.none;
  for (const list of lists) {
    const extra = list.slice(params.length);
    others = heap.union(others, extra.length === 0 ? heap.all('null') : heap.of([heap.pair()]));
    for (const [i, values] of extra.entries()) {
      heap.write(heap.pair().car, values);
      heap.write(heap.pair().cdr, i + 1 < extra.length ? heap.of([heap.pair()]) : heap.all('null'));
    }
  }
  return [...lists[0].slice(0, params.length), others];
}

export function proceduresIn(values: Values): Values['items'] {
  return may(values, 'procedure') ? values.items.filter(({ kind }) => kind === 'procedure') : [];
}

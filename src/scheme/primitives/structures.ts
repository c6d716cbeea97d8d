// Walking and making lists, concrete and abstract.
import { checkMemory, limits, pastLimit } from '../../term/limits.js';
import { type Datum, Pair } from '../data/datum.js';
import { type Heap, type Values, KINDS, may } from '../analysis/values.js';
import { isNot } from './signature.js';

type Field = 'car' | 'cdr' | 'elements' | 'fields';

const HOLDERS = { car: KINDS.pair, cdr: KINDS.pair, elements: KINDS.vector, fields: KINDS.record };

/** The first pair that is `wanted`, or else what ends the list; undefined for a cycle, found by Brent's method. */
export function walk(list: Datum, wanted: (pair: Pair) => boolean): Datum | undefined {
  let rest = list;
  let mark: Pair | undefined;
  for (let steps = 1; rest instanceof Pair && !wanted(rest); steps++) {
    if ((steps & (steps - 1)) === 0) mark = rest;
    rest = rest.cdr;
    if (rest === mark) return undefined;
  }
  return rest;
}

export function findPair(list: Datum, wanted: (pair: Pair) => boolean): Pair | false {
  const end = walk(list, wanted);
  if (end !== null && !(end instanceof Pair)) throw isNot(list, 'a proper list');
  return end ?? false;
}

export function itemsOf(list: Datum): Datum[] {
  const items: Datum[] = [];
  findPair(list, ({ car }) => {
    items.push(car);
    return false;
  });
  checkSize('a list', items.length);
  return items;
}

/** To be called before a list or a vector is made in one step. */
export function checkSize(what: string, size: number): number {
  if (size > limits['term-size']) throw pastLimit('term-size', what, 'elements');
  checkMemory(what, size);
  return size;
}

export function load(holders: Values, field: Field, heap: Heap): Values {
  let values = heap.none;
  if (!(holders.mask & HOLDERS[field])) return values;
  for (const holder of holders.items) {
    const address = holder[field];
    if (address) values = heap.union(values, heap.read(address));
  }
  return values;
}

/** Gives the unspecified value, as a mutation does. */
export function store(holders: Values, field: Field, values: Values, heap: Heap): Values {
  for (const holder of holders.items) {
    const address = holder[field];
    if (address) heap.write(address, values);
  }
  return heap.all('void');
}

/** All that no or more `cdr`s lead to. */
export function tailsOf(lists: Values, heap: Heap): Values {
  let tails = lists;
  const seen = new Set([lists]);
  for (const { items } of seen) {
    for (const { cdr } of items) {
      if (!cdr) continue;
      const next = heap.read(cdr);
      tails = heap.union(tails, next);
      seen.add(next);
    }
  }
  return tails;
}

export function elementsOf(lists: Values, heap: Heap): Values {
  return load(tailsOf(lists, heap), 'car', heap);
}

export function mayEnd(lists: Values, heap: Heap): boolean {
  return may(lists, 'null') || may(tailsOf(lists, heap), 'null');
}

/** The pairs whose `car` may be `wanted`. */
export function pairsWith(values: Values, wanted: (car: Values) => boolean, heap: Heap): Values {
  return heap.of(values.items.filter(({ car }) => car && wanted(heap.read(car))));
}

export function consOf(car: Values, cdr: Values, heap: Heap): Values {
  const pair = heap.pair();
  heap.write(pair.car, car);
  heap.write(pair.cdr, cdr);
  return heap.of([pair]);
}

/** New lists of one or more of `elements`, ending in `end`. */
export function chainOf(elements: Values, end: Values, heap: Heap): Values {
  return elements === heap.none ? elements : consOf(elements, heap.union(end, heap.of([heap.pair()])), heap);
}

/** New proper lists of any length. */
export function listsOf(elements: Values, heap: Heap): Values {
  return heap.union(heap.all('null'), chainOf(elements, heap.all('null'), heap));
}

export function joined(sets: readonly Values[], heap: Heap): Values {
  return sets.reduce((a, b) => heap.union(a, b), heap.none);
}

// Vectors (R7RS §6.8).
import { type Datum, VOID, listOf } from '../data/datum.js';
import type { Primitive } from './primitive.js';
import type { Heap, Values } from '../analysis/values.js';
import {
  ANY,
  LIST,
  NATURAL,
  RANGE,
  VECTOR,
  givesNumber,
  indexBelow,
  kindTest,
  many,
  optional,
  placeFor,
  primitive,
  rangeOf,
} from './signature.js';
import { checkSize, elementsOf, itemsOf, joined, listsOf, load, mayEnd, store } from './structures.js';

export const sliceOf = (vector: readonly Datum[], start?: bigint, end?: bigint): Datum[] =>
  vector.slice(...rangeOf(vector, start, end));

export function vectorOf(elements: Values, heap: Heap): Values {
  const vector = heap.vector();
  if (elements !== heap.none) heap.write(vector.elements, elements);
  return heap.of([vector]);
}

export const VECTORS: readonly Primitive[] = [
  kindTest('vector?', 'vector'),
  // Without a fill it holds zeros, as in Chez Scheme and Racket.
  primitive(
    'make-vector',
    [NATURAL, optional(ANY)],
    ([size, fill = 0n]) => Array<Datum>(checkSize('a vector', Number(size))).fill(fill),
    (args, heap) => vectorOf(args.at(1) ?? heap.all('number'), heap),
  ),
  primitive(
    'vector',
    [many(ANY)],
    ([items]) => items,
    (args, heap) => vectorOf(joined(args, heap), heap),
  ),
  primitive('vector-length', [VECTOR], ([vector]) => BigInt(vector.length), givesNumber),
  primitive(
    'vector-ref',
    [VECTOR, NATURAL],
    ([vector, index]) => vector[indexBelow(index, vector.length)],
    ([vectors], heap) => load(vectors, 'elements', heap),
  ),
  primitive(
    'vector-set!',
    [VECTOR, NATURAL, ANY],
    ([vector, index, x]) => {
      vector[indexBelow(index, vector.length)] = x;
      return VOID;
    },
    ([vectors, , x], heap) => store(vectors, 'elements', x, heap),
  ),
  primitive(
    'vector-fill!',
    [VECTOR, ANY, ...RANGE],
    ([vector, x, start, end]) => {
      vector.fill(x, ...rangeOf(vector, start, end));
      return VOID;
    },
    ([vectors, x], heap) => store(vectors, 'elements', x, heap),
  ),
  primitive(
    'vector->list',
    [VECTOR, ...RANGE],
    ([vector, start, end]) => {
      const items = sliceOf(vector, start, end);
      checkSize('a list', items.length);
      return listOf(items);
    },
    ([vectors], heap) => listsOf(load(vectors, 'elements', heap), heap),
  ),
  primitive(
    'vector-copy',
    [VECTOR, ...RANGE],
    ([vector, start, end]) => {
      checkSize('a vector', vector.length);
      return sliceOf(vector, start, end);
    },
    ([vectors], heap) => vectorOf(load(vectors, 'elements', heap), heap),
  ),
  primitive(
    'vector-copy!',
    [VECTOR, NATURAL, VECTOR, ...RANGE],
    ([to, index, from, start, end]) => {
      const part = sliceOf(from, start, end);
      const first = placeFor(part, to, index);
      part.forEach((x, i) => (to[first + i] = x));
      return VOID;
    },
    ([to, , from], heap) => store(to, 'elements', load(from, 'elements', heap), heap),
  ),
  primitive(
    'vector-append',
    [many(VECTOR)],
    ([vectors]) => {
      checkSize(
        'a vector',
        vectors.reduce((sum, { length }) => sum + length, 0),
      );
      return vectors.flat();
    },
    (args, heap) => vectorOf(load(joined(args, heap), 'elements', heap), heap),
  ),
  primitive(
    'list->vector',
    [LIST],
    ([list]) => itemsOf(list),
    ([lists], heap) => (mayEnd(lists, heap) ? vectorOf(elementsOf(lists, heap), heap) : heap.none),
  ),
];

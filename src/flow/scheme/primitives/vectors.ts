// Vectors (R5RS §6.3.6).
import { type Datum, VOID, listOf } from '../datum.js';
import type { Primitive } from '../primitive.js';
import type { Heap, Values } from '../values.js';
import {
  ANY,
  LIST,
  NATURAL,
  VECTOR,
  givesNumber,
  indexBelow,
  kindTest,
  many,
  optional,
  primitive,
} from './signature.js';
import { checkSize, elementsOf, itemsOf, joined, listsOf, load, mayEnd, store } from './structures.js';

function vectorOf(elements: Values, heap: Heap): Values {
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
    [VECTOR, ANY],
    ([vector, x]) => {
      vector.fill(x);
      return VOID;
    },
    ([vectors, x], heap) => store(vectors, 'elements', x, heap),
  ),
  primitive(
    'vector->list',
    [VECTOR],
    ([vector]) => {
      checkSize('a list', vector.length);
      return listOf(vector);
    },
    ([vectors], heap) => listsOf(load(vectors, 'elements', heap), heap),
  ),
  primitive(
    'list->vector',
    [LIST],
    ([list]) => itemsOf(list),
    ([lists], heap) => (mayEnd(lists, heap) ? vectorOf(elementsOf(lists, heap), heap) : heap.none),
  ),
];

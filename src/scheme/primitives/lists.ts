// Pairs and lists (R7RS §6.4).
import { limits } from '../../term/limits.js';
import { type Datum, Pair, SchemeError, VOID, listOf } from '../data/datum.js';
import type { Primitive } from './primitive.js';
import { type Heap, type Values, may, mayNot } from '../analysis/values.js';
import { briefDatum } from '../data/write.js';
import { equal, eqv } from './equivalence.js';
import { ANY, LIST, NATURAL, PAIR, booleans, isNot, kindTest, many, optional, primitive } from './signature.js';
import {
  chainOf,
  checkSize,
  consOf,
  elementsOf,
  findPair,
  itemsOf,
  joined,
  listsOf,
  load,
  mayEnd,
  pairsWith,
  store,
  tailsOf,
  walk,
} from './structures.js';

type Same = (a: Datum, b: Datum) => boolean;

function paths(length: number): string[] {
  return length === 0 ? [''] : paths(length - 1).flatMap((path) => [`a${path}`, `d${path}`]);
}

function pairOf(datum: Datum): Pair {
  if (datum instanceof Pair) return datum;
  throw isNot(datum, PAIR.description);
}

function selector(path: string): Primitive {
  const fields = [...path].reverse().map((letter) => (letter === 'a' ? 'car' : 'cdr'));
  return primitive(
    `c${path}r`,
    [PAIR],
    ([pair]) => fields.reduce<Datum>((datum, field) => pairOf(datum)[field], pair),
    ([pairs], heap) => fields.reduce((values, field) => load(values, field, heap), pairs),
  );
}

function mutator(field: 'car' | 'cdr'): Primitive {
  return primitive(
    `set-${field}!`,
    [PAIR, ANY],
    ([pair, x]) => {
      pair[field] = x;
      return VOID;
    },
    ([pairs, x], heap) => store(pairs, field, x, heap),
  );
}

function listTail(list: Datum, index: bigint): Datum {
  let rest = list;
  const count = Number(index);
  for (let i = 0; i < count; i++) {
    if (!(rest instanceof Pair)) throw new SchemeError(`the index ${briefDatum(index)} is out of range`);
    rest = rest.cdr;
    // A cyclic list has no end to stop a huge index.
    if (i > limits['term-size']) checkSize('a list', i);
  }
  return rest;
}

function append(lists: readonly Datum[]): Datum {
  if (lists.length === 0) return null;
  return lists.reduceRight((rest, list) => listOf(itemsOf(list), rest));
}

/** An improper list keeps its end, and what is no list is its own copy. */
function listCopy(list: Datum): Datum {
  const items: Datum[] = [];
  const end = walk(list, ({ car }) => {
    items.push(car);
    return false;
  });
  if (end === undefined) throw isNot(list, 'a list with an end');
  checkSize('a list', items.length);
  return listOf(items, end);
}

function abstractCopy(lists: Values, heap: Heap): Values {
  const ends = (values: Values): Values => heap.of(values.items.filter(({ kind }) => kind !== 'pair'));
  return heap.union(ends(lists), chainOf(elementsOf(lists, heap), ends(tailsOf(lists, heap)), heap));
}

function abstractAppend(args: readonly Values[], heap: Heap): Values {
  const last = args.at(-1) ?? heap.all('null');
  const copied = args.slice(0, -1);
  if (!copied.every((lists) => mayEnd(lists, heap))) return heap.none;
  const copy = chainOf(elementsOf(joined(copied, heap), heap), last, heap);
  return copied.every((lists) => may(lists, 'null')) ? heap.union(copy, last) : copy;
}

/** The pairs among `candidates` that a search for `key` may find, and false if it may reach the end of `tails`. */
function found(key: Values, candidates: Values, tails: Values, heap: Heap): Values {
  const pairs = pairsWith(candidates, ({ mask }) => (mask & key.mask) !== 0, heap);
  return heap.union(pairs, booleans(heap, false, may(tails, 'null')));
}

function member(name: string, same: Same): Primitive {
  return primitive(
    name,
    [ANY, LIST],
    ([key, list]) => findPair(list, ({ car }) => same(key, car)),
    ([key, lists], heap) => {
      const tails = tailsOf(lists, heap);
      return found(key, tails, tails, heap);
    },
  );
}

function association(name: string, same: Same): Primitive {
  return primitive(
    name,
    [ANY, LIST],
    ([key, list]) => {
      const pair = findPair(list, ({ car }) => same(key, pairOf(car).car));
      return pair && pair.car;
    },
    ([key, lists], heap) => {
      const tails = tailsOf(lists, heap);
      return found(key, load(tails, 'car', heap), tails, heap);
    },
  );
}

export const LISTS: readonly Primitive[] = [
  kindTest('pair?', 'pair'),
  kindTest('null?', 'null'),
  primitive(
    'cons',
    [ANY, ANY],
    ([car, cdr]) => new Pair(car, cdr),
    ([car, cdr], heap) => consOf(car, cdr, heap),
  ),
  ...[1, 2, 3, 4].flatMap(paths).map(selector),
  mutator('car'),
  mutator('cdr'),
  primitive(
    'list?',
    [ANY],
    ([x]) => walk(x, () => false) === null,
    ([x], heap) => booleans(heap, mayEnd(x, heap), mayNot(x, 'null')),
  ),
  primitive(
    'list',
    [many(ANY)],
    ([items]) => listOf(items),
    (args, heap) =>
      args.length === 0
        ? heap.all('null')
        : (args.length === 1 ? consOf : chainOf)(joined(args, heap), heap.all('null'), heap),
  ),
  primitive(
    'length',
    [LIST],
    ([list]) => BigInt(itemsOf(list).length),
    ([lists], heap) => (mayEnd(lists, heap) ? heap.all('number') : heap.none),
  ),
  primitive('append', [many(ANY)], ([lists]) => append(lists), abstractAppend),
  primitive(
    'reverse',
    [LIST],
    ([list]) => listOf(itemsOf(list).reverse()),
    ([lists], heap) => abstractAppend([lists, heap.all('null')], heap),
  ),
  primitive(
    'list-tail',
    [ANY, NATURAL],
    ([list, index]) => listTail(list, index),
    ([lists], heap) => tailsOf(lists, heap),
  ),
  primitive(
    'list-ref',
    [PAIR, NATURAL],
    ([list, index]) => pairOf(listTail(list, index)).car,
    ([lists], heap) => elementsOf(lists, heap),
  ),
  primitive(
    'list-set!',
    [PAIR, NATURAL, ANY],
    ([list, index, x]) => {
      pairOf(listTail(list, index)).car = x;
      return VOID;
    },
    ([lists, , x], heap) => store(tailsOf(lists, heap), 'car', x, heap),
  ),
  primitive(
    'list-copy',
    [ANY],
    ([list]) => listCopy(list),
    ([lists], heap) => abstractCopy(lists, heap),
  ),
  primitive(
    'make-list',
    [NATURAL, optional(ANY)],
    ([size, fill = 0n]) => listOf(Array<Datum>(checkSize('a list', Number(size))).fill(fill)),
    (args, heap) => listsOf(args.at(1) ?? heap.all('number'), heap),
  ),
  member('memq', eqv),
  member('memv', eqv),
  member('member', equal),
  association('assq', eqv),
  association('assv', eqv),
  association('assoc', equal),
];

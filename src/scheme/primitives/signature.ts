// A primitive's parameters are declared once, and guard both of its semantics.
import { Char, type Datum, Pair, SchemeError, Str } from '../data/datum.js';
import type { Io } from '../run/io.js';
import { isInteger, isNumber, isRational, isReal } from '../data/tower.js';
import { Primitive } from './primitive.js';
import { type Heap, type Kind, type Values, KINDS, kindOf, may, mayNot } from '../analysis/values.js';
import { briefDatum } from '../data/write.js';

export interface Parameter<T> {
  readonly description: string;
  /** The kinds of the data that pass `test`. */
  readonly mask: number;
  readonly test: (datum: Datum) => boolean;
  readonly count?: 'optional' | 'many';
  /** Never set: it carries the type that the concrete meaning sees. */
  readonly type?: [T];
}

type Arguments<Signature> = { [I in keyof Signature]: Signature[I] extends Parameter<infer T> ? T : never };
type Abstract = Primitive['abstract'];

export function parameter<T extends Datum>(
  description: string,
  kind: Kind,
  test: (datum: Datum) => datum is T,
): Parameter<T> {
  return { description, mask: KINDS[kind], test };
}

export function optional<T>(each: Parameter<T>): Parameter<T | undefined> {
  return { ...each, count: 'optional' };
}

/** All the remaining arguments, as one array. */
export function many<T>({ description, mask, test }: Parameter<T>): Parameter<T[]> {
  return { description, mask, test, count: 'many' };
}

export const ANY: Parameter<Datum> = { description: 'a value', mask: ~0, test: () => true };
/** Only its first pair is looked at. */
export const LIST: Parameter<Pair | null> = {
  description: 'a list',
  mask: KINDS.pair | KINDS.null,
  test: (x) => x === null || x instanceof Pair,
};
export const PAIR = parameter('a pair', 'pair', (x) => x instanceof Pair);
export const VECTOR = parameter('a vector', 'vector', (x) => Array.isArray(x));
export const SYMBOL = parameter('a symbol', 'symbol', (x) => typeof x === 'symbol');
export const CHAR = parameter('a character', 'char', (x) => x instanceof Char);
export const STRING = parameter('a string', 'string', (x) => x instanceof Str);
export const NUMBER = parameter('a number', 'number', isNumber);
export const REAL = parameter('a real number', 'number', isReal);
export const RATIONAL = parameter('a rational number', 'number', isRational);
export const INTEGER = parameter('an integer', 'number', isInteger);
export const FLOAT = parameter('a float', 'number', (x) => typeof x === 'number');
export const EXACT_INTEGER = parameter('an exact integer', 'number', (x) => typeof x === 'bigint');
export const NATURAL = parameter(
  'an exact integer of 0 or more',
  'number',
  (x): x is bigint => typeof x === 'bigint' && x >= 0n,
);

export function isNot(datum: Datum, description: string): SchemeError {
  return new SchemeError(`${briefDatum(datum)} is not ${description}`);
}

export function indexBelow(index: bigint, end: number): number {
  if (index >= end) throw new SchemeError(`the index ${briefDatum(index)} is out of range`);
  return Number(index);
}

/** The optional `start` and `end` of a part of a string or a vector. */
export const RANGE = [optional(NATURAL), optional(NATURAL)] as const;

export function rangeOf({ length }: ArrayLike<unknown>, start = 0n, end = BigInt(length)): [from: number, to: number] {
  const to = indexBelow(end, length + 1);
  return [indexBelow(start, to + 1), to];
}

/** Where `part` is to go in `whole`, if it fits there. */
export function placeFor(part: ArrayLike<unknown>, whole: ArrayLike<unknown>, index: bigint): number {
  return indexBelow(index, whole.length - part.length + 1);
}

/** `concrete` sees only arguments that fit the signature, and `abstract` only those that may. */
export function primitive<const Signature extends readonly Parameter<unknown>[]>(
  name: string,
  signature: Signature,
  concrete: (args: Arguments<Signature>, io: Io) => Datum,
  abstract: Abstract,
): Primitive {
  const last = signature.length - 1;
  const variadic = signature.at(-1)?.count === 'many';
  return new Primitive(
    name,
    signature.filter(({ count }) => !count).length,
    variadic ? Infinity : signature.length,
    (args, io) => {
      try {
        for (let i = 0; i < args.length; i++) {
          const { test, description } = signature[Math.min(i, last)];
          if (!test(args[i])) throw isNot(args[i], description);
        }
        const grouped: unknown[] | undefined = variadic ? args.slice(0, last) : undefined;
        grouped?.push(args.slice(last));
        return concrete((grouped ?? args) as Arguments<Signature>, io);
      } catch (error) {
        throw error instanceof SchemeError ? new SchemeError(`${name}: ${error.message}`) : error;
      }
    },
    (args, heap) => {
      for (let i = 0; i < args.length; i++) if (!(args[i].mask & signature[Math.min(i, last)].mask)) return heap.none;
      return abstract(args, heap);
    },
  );
}

export function gives(...kinds: Parameters<Heap['all']>): Abstract {
  return (_, heap) => heap.all(...kinds);
}

export const givesNumber = gives('number');
export const givesBoolean = gives('false', 'true');

export function booleans(heap: Heap, mayHold: boolean, mayFail: boolean): Values {
  return heap.union(mayHold ? heap.all('true') : heap.none, mayFail ? heap.all('false') : heap.none);
}

/** Holds of just the values of one kind. */
export function kindTest(name: string, kind: Kind): Primitive {
  return primitive(
    name,
    [ANY],
    ([x]) => kindOf(x) === kind,
    ([x], heap) => booleans(heap, may(x, kind), mayNot(x, kind)),
  );
}

/** Holds of some of the values of one kind. */
export function subkindTest(name: string, { mask, test }: Parameter<unknown>): Primitive {
  return primitive(
    name,
    [ANY],
    ([x]) => test(x),
    ([x], heap) => booleans(heap, (x.mask & mask) !== 0, true),
  );
}

/** Holds if `related` does of each argument and the next. */
export function chain<T>(name: string, each: Parameter<T>, related: (a: T, b: T) => boolean): Primitive {
  return primitive(
    name,
    [each, many(each)],
    ([first, rest]) => rest.every((x, i) => related(i === 0 ? first : rest[i - 1], x)),
    givesBoolean,
  );
}

/** The five comparisons of an order, each named by `nameOf` its sign. */
export function comparisons<T>(
  nameOf: (sign: string) => string,
  each: Parameter<T>,
  order: (a: T, b: T) => number,
): Primitive[] {
  return [
    chain(nameOf('='), each, (a, b) => order(a, b) === 0),
    chain(nameOf('<'), each, (a, b) => order(a, b) < 0),
    chain(nameOf('>'), each, (a, b) => order(a, b) > 0),
    chain(nameOf('<='), each, (a, b) => order(a, b) <= 0),
    chain(nameOf('>='), each, (a, b) => order(a, b) >= 0),
  ];
}

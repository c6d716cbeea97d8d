// Numbers (R7RS §6.2), and Chez Scheme's operations on floats and bits.
import { withSignOf } from '../data/complex.js';
import { SchemeError } from '../data/datum.js';
import {
  TRANSCENDENTAL,
  angleOf,
  ceiling,
  expt,
  floor,
  integerRoot,
  magnitude,
  rationalize,
  round,
  sqrt,
  transcendental,
  truncate,
} from '../data/elementary.js';
import {
  type Exact,
  type Real,
  type SchemeNumber,
  absolute,
  add,
  bounded,
  compare,
  denominatorOf,
  divide,
  eachPart,
  imagPart,
  isExact,
  isRational,
  isReal,
  multiply,
  negate,
  numeratorOf,
  polar,
  realPart,
  rectangular,
  sameNumber,
  subtract,
  toExact,
  toFloat,
  toFraction,
} from '../data/tower.js';
import type { Primitive } from './primitive.js';
import {
  type Parameter,
  EXACT_INTEGER,
  FLOAT,
  INTEGER,
  NATURAL,
  NUMBER,
  RATIONAL,
  REAL,
  chain,
  comparisons,
  givesBoolean,
  givesNumber,
  isNot,
  kindTest,
  many,
  optional,
  primitive,
  subkindTest,
} from './signature.js';

type Integer = bigint | number;

function unary<T>(name: string, each: Parameter<T>, f: (x: T) => SchemeNumber): Primitive {
  return primitive(name, [each], ([x]) => f(x), givesNumber);
}

function binary<T>(name: string, each: Parameter<T>, f: (a: T, b: T) => SchemeNumber): Primitive {
  return primitive(name, [each, each], ([a, b]) => f(a, b), givesNumber);
}

function predicate<T>(name: string, each: Parameter<T>, holds: (x: T) => boolean): Primitive {
  return primitive(name, [each], ([x]) => holds(x), givesBoolean);
}

function fold<T extends SchemeNumber>(
  name: string,
  each: Parameter<T>,
  f: (a: T, b: T) => T,
  unit: T,
  alone = (x: T): T => x,
): Primitive {
  return primitive(name, [many(each)], ([xs]) => (xs.length > 1 ? xs.reduce(f) : alone(xs[0] ?? unit)), givesNumber);
}

/** Takes one argument or more, and gives `alone` of a single one. */
function reduction<T extends SchemeNumber>(
  name: string,
  each: Parameter<T>,
  f: (a: T, b: T) => T,
  alone = (x: T): T => x,
): Primitive {
  return primitive(name, [each, many(each)], ([x, xs]) => (xs.length > 0 ? xs.reduce(f, x) : alone(x)), givesNumber);
}

/** Works exactly, and is inexact if an argument is. */
function onIntegers(f: (a: bigint, b: bigint) => bigint): (a: Integer, b: Integer) => Integer {
  return (a, b) => (typeof a === 'bigint' && typeof b === 'bigint' ? f(a, b) : Number(f(exactly(a), exactly(b))));
}

const exactly = (x: Integer): bigint => toExact(x) as bigint;

function division(f: (a: bigint, b: bigint) => bigint): (a: Integer, b: Integer) => Integer {
  return onIntegers((a, b) => {
    if (b === 0n) throw new SchemeError('division by zero');
    return f(a, b);
  });
}

const truncated = division((a, b) => a / b);
const remainder = division((a, b) => a % b);

/** An inexact zero has the sign that `/` would give it. */
function quotient(a: Integer, b: Integer): Integer {
  const whole = truncated(a, b);
  return whole === 0 ? withSignOf(Number(a) / Number(b), 0) : whole;
}

function modulo(a: bigint, b: bigint): bigint {
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}

const gcd = (a: bigint, b: bigint): bigint => toFraction(a).gcd(b).n;
const lcm = (a: bigint, b: bigint): bigint => (a === 0n || b === 0n ? 0n : bounded(absolute((a / gcd(a, b)) * b)));

function extreme(name: 'min' | 'max', sign: number): Primitive {
  return reduction(name, REAL, (a, b) =>
    isExact(a) && isExact(b) ? (compare(a, b) * sign >= 0 ? a : b) : Math[name](toFloat(a), toFloat(b)),
  );
}

function part(name: string, of: (x: Exact) => bigint): Primitive {
  return unary(name, RATIONAL, (x) => (isExact(x) ? of(x) : Number(of(toExact(x))) || x));
}

function atan(y: SchemeNumber, x: Real | undefined): SchemeNumber {
  if (x === undefined) return transcendental('atan', y);
  if (!isReal(y)) throw isNot(y, REAL.description);
  return angleOf(y, x);
}

function log(x: SchemeNumber, base: SchemeNumber | undefined): SchemeNumber {
  return base === undefined ? transcendental('log', x) : divide(log(x, undefined), log(base, undefined));
}

const partsOf = (x: SchemeNumber): Real[] => [realPart(x), imagPart(x)];

export const INTEGER_SQRT = unary('integer-sqrt', NATURAL, integerRoot);

export const ARITHMETIC: readonly Primitive[] = [
  kindTest('number?', 'number'),
  kindTest('complex?', 'number'),
  subkindTest('real?', REAL),
  subkindTest('rational?', RATIONAL),
  subkindTest('integer?', INTEGER),
  subkindTest('exact-integer?', EXACT_INTEGER),
  predicate('finite?', NUMBER, (x) => partsOf(x).every(isRational)),
  predicate('infinite?', NUMBER, (x) => partsOf(x).some((part) => absolute(part) === Infinity)),
  predicate('nan?', NUMBER, (x) => partsOf(x).some(Number.isNaN)),
  predicate('exact?', NUMBER, (x) => isExact(realPart(x))),
  predicate('inexact?', NUMBER, (x) => !isExact(realPart(x))),
  predicate('zero?', NUMBER, (x) => sameNumber(x, 0n)),
  predicate('positive?', REAL, (x) => compare(x, 0n) > 0),
  predicate('negative?', REAL, (x) => compare(x, 0n) < 0),
  predicate('odd?', INTEGER, (x) => exactly(x) % 2n !== 0n),
  predicate('even?', INTEGER, (x) => exactly(x) % 2n === 0n),
  chain('=', NUMBER, sameNumber),
  ...comparisons((sign) => sign, REAL, compare).filter(({ name }) => name !== '='),
  extreme('max', 1),
  extreme('min', -1),
  fold('+', NUMBER, add, 0n),
  fold('*', NUMBER, multiply, 1n),
  reduction('-', NUMBER, subtract, negate),
  reduction('/', NUMBER, divide, (x) => divide(1n, x)),
  unary('add1', NUMBER, (x) => add(x, 1n)),
  unary('sub1', NUMBER, (x) => subtract(x, 1n)),
  unary('abs', REAL, absolute),
  ...['quotient', 'truncate-quotient'].map((name) => binary(name, INTEGER, quotient)),
  ...['remainder', 'truncate-remainder'].map((name) => binary(name, INTEGER, remainder)),
  ...['modulo', 'floor-remainder'].map((name) => binary(name, INTEGER, division(modulo))),
  binary(
    'floor-quotient',
    INTEGER,
    division((a, b) => (a - modulo(a, b)) / b),
  ),
  fold('gcd', INTEGER, onIntegers(gcd), 0n, absolute),
  fold('lcm', INTEGER, onIntegers(lcm), 1n, absolute),
  part('numerator', numeratorOf),
  part('denominator', denominatorOf),
  ...Object.entries({ floor, ceiling, truncate, round }).map(([name, f]) => unary(name, REAL, f)),
  binary('rationalize', REAL, rationalize),
  ...(Object.keys(TRANSCENDENTAL) as (keyof typeof TRANSCENDENTAL)[])
    .filter((name) => name !== 'atan' && name !== 'log')
    .map((name) => unary(name, NUMBER, (x) => transcendental(name, x))),
  primitive('atan', [NUMBER, optional(REAL)], ([y, x]) => atan(y, x), givesNumber),
  primitive('log', [NUMBER, optional(NUMBER)], ([x, base]) => log(x, base), givesNumber),
  unary('square', NUMBER, (x) => multiply(x, x)),
  unary('sqrt', NUMBER, sqrt),
  binary('expt', NUMBER, expt),
  binary('make-rectangular', REAL, rectangular),
  binary('make-polar', REAL, polar),
  unary('real-part', NUMBER, realPart),
  unary('imag-part', NUMBER, imagPart),
  unary('magnitude', NUMBER, magnitude),
  unary('angle', NUMBER, (x) => angleOf(imagPart(x), realPart(x))),
  ...['exact->inexact', 'inexact'].map((name) => unary(name, NUMBER, (x) => eachPart(x, toFloat))),
  ...['inexact->exact', 'exact'].map((name) => unary(name, NUMBER, (x) => eachPart(x, toExact))),

  fold('bitwise-and', EXACT_INTEGER, (a, b) => a & b, -1n),
  unary('bitwise-not', EXACT_INTEGER, (x) => ~x),
  unary('->fl', EXACT_INTEGER, Number),
  fold('fl+', FLOAT, (a, b) => a + b, 0),
  fold('fl*', FLOAT, (a, b) => a * b, 1),
  reduction('fl-', FLOAT, (a, b) => a - b, negate),
  reduction(
    'fl/',
    FLOAT,
    (a, b) => a / b,
    (x) => 1 / x,
  ),
  ...comparisons((sign) => `fl${sign}`, FLOAT, compare),
  ...(['sqrt', 'sin', 'cos', 'atan'] as const).map((name) => unary(`fl${name}`, FLOAT, Math[name])),
];

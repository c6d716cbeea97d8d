// Roots, powers, rounding and the transcendental functions, exact where Chez Scheme's are.
import { Complex } from 'complex.js';
import { SchemeError } from './datum.js';
import {
  type Exact,
  type Real,
  type SchemeNumber,
  absolute,
  add,
  bitLength,
  bounded,
  checkBits,
  compare,
  denominatorOf,
  divide,
  isExact,
  isRational,
  isReal,
  lowered,
  multiply,
  negate,
  numeratorOf,
  realPart,
  subtract,
  toComplex,
  toExact,
  toFloat,
} from './tower.js';

/** Newton's method, started from the root of the leading half of the bits. */
function integerRoot(n: bigint): bigint {
  if (n < 2n ** 52n) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const shift = BigInt(bitLength(n) >> 2);
  let root = (integerRoot(n >> (2n * shift)) + 1n) << shift;
  while (root * root > n) root = (root + n / root) >> 1n;
  return root;
}

export function sqrt(x: SchemeNumber): SchemeNumber {
  if (x instanceof Complex) return x.sqrt();
  if (compare(x, 0n) < 0) return new Complex(0, toFloat(sqrt(negate(x)) as Real));
  if (typeof x === 'number') return Math.sqrt(x);
  const [n, d] = [numeratorOf(x), denominatorOf(x)];
  const [top, bottom] = [integerRoot(n), integerRoot(d)];
  if (top * top === n && bottom * bottom === d) return divide(top, bottom);
  const float = toFloat(x);
  return float > 0 && float < Infinity ? Math.sqrt(float) : toFloat(divide(integerRoot((n * d) << 128n), d << 64n));
}

function integerPower(base: bigint, exponent: bigint): bigint {
  if (absolute(base) <= 1n) return exponent % 2n === 0n ? base * base : base;
  checkBits((bitLength(base) - 1) * Number(exponent));
  return bounded(base ** exponent);
}

export function expt(base: SchemeNumber, exponent: SchemeNumber): SchemeNumber {
  if (exponent === 0n || base === 1n) return 1n;
  if (typeof exponent === 'bigint' && typeof base !== 'number') {
    if (exponent < 0n) return divide(1n, expt(base, -exponent));
    if (typeof base === 'bigint') return integerPower(base, exponent);
    if (isExact(base)) return divide(integerPower(numeratorOf(base), exponent), integerPower(base.d, exponent));
    let power: SchemeNumber = 1n;
    for (const bit of exponent.toString(2)) power = multiply(multiply(power, power), bit === '1' ? base : 1n);
    return power;
  }
  if (base === 0n && compare(realPart(exponent), 0n) > 0) return 0n;
  if (base === 0n && compare(realPart(exponent), 0n) < 0) throw new SchemeError('division by zero');
  if (isExact(exponent) && denominatorOf(exponent) === 2n && numeratorOf(exponent) === 1n) return sqrt(base);
  if (isReal(base) && isReal(exponent)) {
    const [x, y] = [toFloat(base), toFloat(exponent)];
    if (!(x < 0 && Number.isFinite(y) && !Number.isInteger(y))) return x ** y;
  }
  return toComplex(base).pow(toComplex(exponent));
}

/** For each function: its one exact argument and result, and the interval on which it is real. */
export const TRANSCENDENTAL = {
  exp: [0n, 1n, -Infinity, Infinity],
  log: [1n, 0n, 0, Infinity],
  sin: [0n, 0n, -Infinity, Infinity],
  cos: [0n, 1n, -Infinity, Infinity],
  tan: [0n, 0n, -Infinity, Infinity],
  asin: [0n, 0n, -1, 1],
  acos: [1n, 0n, -1, 1],
  atan: [0n, 0n, -Infinity, Infinity],
} as const;

export function transcendental(name: keyof typeof TRANSCENDENTAL, x: SchemeNumber): SchemeNumber {
  const [argument, result, low, high] = TRANSCENDENTAL[name];
  if (x === argument) return result;
  if (x instanceof Complex) return x[name]();
  const float = toFloat(x);
  if (name === 'log' && isExact(x) && (float === 0 || float === Infinity)) {
    if (x === 0n) throw new SchemeError('undefined for 0');
    const bits = bitLength(numeratorOf(x)) - bitLength(denominatorOf(x));
    return add(transcendental(name, divide(x, expt(2n, BigInt(bits)))), bits * Math.LN2);
  }
  return float < low || float > high ? toComplex(x)[name]() : Math[name](float);
}

export function angleOf(y: Real, x: Real): Real {
  if (y === 0n && x === 0n) throw new SchemeError('undefined for 0');
  return y === 0n && compare(x, 0n) > 0 ? 0n : Math.atan2(toFloat(y), toFloat(x));
}

export function floor(x: Real): Real {
  return typeof x === 'object' ? lowered(x.floor()) : typeof x === 'number' ? Math.floor(x) : x;
}

export const ceiling = (x: Real): Real => negate(floor(negate(x)));
export const truncate = (x: Real): Real => (compare(x, 0n) < 0 ? ceiling(x) : floor(x));

/** A tie goes to the even neighbour. */
export function round(x: Real): Real {
  if (!isRational(x)) return x;
  const [below, above] = [floor(x), ceiling(x)];
  const side = compare(subtract(x, below), subtract(above, x));
  return side < 0 || (side === 0 && numeratorOf(toExact(below)) % 2n === 0n) ? below : above;
}

/** The simplest ratio between two positive ones, by their continued fractions. */
function simplest(from: Exact, to: Exact): Real {
  const terms: Real[] = [];
  let [low, high]: Real[] = [from, to];
  while (compare(ceiling(low), high) > 0) {
    const whole = floor(low);
    terms.push(whole);
    [low, high] = [divide(1n, subtract(high, whole)), divide(1n, subtract(low, whole))];
  }
  return terms.reduceRight((rest, term) => add(term, divide(1n, rest)), ceiling(low));
}

export function rationalize(x: Real, tolerance: Real): Real {
  if (!isExact(x) || !isExact(tolerance)) return toFloat(rationalize(toExact(x), toExact(tolerance)));
  if (compare(x, 0n) < 0) return negate(rationalize(negate(x), tolerance));
  const low = subtract(x, absolute(tolerance));
  return compare(low, 0n) <= 0 ? 0n : simplest(low as Exact, add(x, absolute(tolerance)) as Exact);
}

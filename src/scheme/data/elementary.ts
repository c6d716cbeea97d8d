// Roots, powers, rounding and the transcendental functions, exact where Chez Scheme's are.
import { ON_COMPLEX, withSignOf } from './complex.js';
import { SchemeError } from './datum.js';
import {
  type Exact,
  type Real,
  type SchemeNumber,
  Complex,
  absolute,
  add,
  bitLength,
  bounded,
  checkBits,
  compare,
  denominatorOf,
  divide,
  eachPart,
  imagPart,
  isExact,
  isInteger,
  isRational,
  isReal,
  lowered,
  multiply,
  negate,
  numeratorOf,
  outOfRange,
  realPart,
  rectangular,
  sameNumber,
  subtract,
  toExact,
  toFloat,
} from './tower.js';

/** Newton's method, started from the root of the leading half of the bits. */
export function integerRoot(n: bigint): bigint {
  if (n < 2n ** 52n) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const shift = BigInt(bitLength(n) >> 2);
  let root = (integerRoot(n >> (2n * shift)) + 1n) << shift;
  while (root * root > n) root = (root + n / root) >> 1n;
  return root;
}

const onComplex = (name: keyof typeof ON_COMPLEX, x: SchemeNumber): Complex =>
  ON_COMPLEX[name](toFloat(realPart(x)), toFloat(imagPart(x)));

export function magnitude(x: SchemeNumber): Real {
  if (!(x instanceof Complex)) return absolute(x);
  const { re, im } = x;
  return isExact(re) ? (sqrt(add(multiply(re, re), multiply(im, im))) as Real) : Math.hypot(re, toFloat(im));
}

export function sqrt(x: SchemeNumber): SchemeNumber {
  if (x instanceof Complex) {
    const size = magnitude(x);
    const re = isExact(size) && sqrt(divide(add(size, x.re), 2n));
    return isExact(re) ? rectangular(re, divide(x.im, multiply(2n, re))) : onComplex('sqrt', x);
  }
  if (compare(x, 0n) < 0) return rectangular(0n, sqrt(negate(x)) as Real);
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

function wholePower(base: SchemeNumber, exponent: bigint): SchemeNumber {
  if (typeof base === 'number')
    return withSignOf(exponent % 2n === 0n ? 1 : base, floatPower(Math.abs(base), Number(exponent)));
  if (exponent < 0n) return divide(1n, wholePower(base, -exponent));
  if (typeof base === 'bigint') return integerPower(base, exponent);
  if (isExact(base)) return divide(integerPower(numeratorOf(base), exponent), integerPower(base.d, exponent));
  // Of the exact bases, all but ±i gain at least half a bit with each factor.
  if (isExact(base.re) && !(base.re === 0n && absolute(base.im) === 1n)) checkBits(Number(exponent) / 2);
  let power: SchemeNumber = 1n;
  for (const bit of exponent.toString(2)) power = multiply(multiply(power, power), bit === '1' ? base : 1n);
  return power;
}

/** As in IEEE 754. JavaScript's `1 ** Infinity` is NaN. */
const floatPower = (x: number, y: number): number => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);

export function expt(base: SchemeNumber, exponent: SchemeNumber): SchemeNumber {
  if (exponent === 0n || base === 1n) return 1n;
  if (typeof exponent === 'bigint') return wholePower(base, exponent);
  const sign = compare(realPart(exponent), 0n);
  if (base === 0n && sign > 0) return 0n;
  if (base === 0n && (sign < 0 || !isReal(exponent))) throw new SchemeError('division by zero');
  if (isExact(exponent) && denominatorOf(exponent) === 2n && numeratorOf(exponent) === 1n) return sqrt(base);
  if (sameNumber(exponent, 0n)) return isReal(base) && isReal(exponent) ? 1 : new Complex(1, 0);
  if (isInteger(exponent)) return wholePower(eachPart(base, toFloat), BigInt(exponent));
  if (isReal(base) && isReal(exponent)) {
    const [x, y] = [toFloat(base), toFloat(exponent)];
    if (!outOfRange(base) && !(x < 0 && Number.isFinite(y))) return floatPower(x, y);
  } else if (sign > 0 && sameNumber(base, 0n)) return isReal(base) ? 0 : new Complex(0, 0);
  return transcendental('exp', multiply(exponent, transcendental('log', base)));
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
  if (name === 'atan' && realPart(x) === 0n && absolute(imagPart(x)) === 1n) throw new SchemeError('undefined for ±i');
  // With no zero to pick a side, the cut below -i belongs to the left half-plane (R5RS §6.2.5).
  if (name === 'atan' && realPart(x) === 0n && compare(imagPart(x), -1n) < 0) return negate(onComplex(name, negate(x)));
  if (x instanceof Complex) return onComplex(name, x);
  if (name === 'log' && x === 0n) throw new SchemeError('undefined for 0');
  if (name === 'log' && compare(x, 0n) < 0) return add(transcendental(name, negate(x)), new Complex(0, Math.PI));
  if (name === 'log' && isExact(x) && outOfRange(x)) {
    const bits = bitLength(numeratorOf(x)) - bitLength(denominatorOf(x));
    return add(transcendental(name, divide(x, expt(2n, BigInt(bits)))), bits * Math.LN2);
  }
  const float = toFloat(x);
  if (!(float < low || float > high)) return Math[name](float);
  // Only `asin` and `acos` are left. Past ±1 they keep their real parts.
  const im = withSignOf(float, Math.acosh(Math.abs(float)));
  return new Complex(Math[name](Math.sign(float)), name === 'asin' ? -im : im);
}

export function angleOf(y: Real, x: Real): Real {
  if (y === 0n && x === 0n) throw new SchemeError('undefined for 0');
  if (y === 0n && (compare(x, 0n) > 0 || Object.is(x, 0))) return 0n;
  const scale = isExact(x) && isExact(y) && (outOfRange(x) || outOfRange(y)) ? add(absolute(x), absolute(y)) : 1n;
  return Math.atan2(toFloat(divide(y, scale)), toFloat(divide(x, scale)));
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
  if (!isRational(tolerance)) return isRational(x) && !Number.isNaN(tolerance) ? 0 : NaN;
  if (!isRational(x)) return x;
  if (!isExact(x) || !isExact(tolerance)) return toFloat(rationalize(toExact(x), toExact(tolerance)));
  if (compare(x, 0n) < 0) return negate(rationalize(negate(x), tolerance));
  const low = subtract(x, absolute(tolerance));
  return compare(low, 0n) <= 0 ? 0n : simplest(low as Exact, add(x, absolute(tolerance)) as Exact);
}

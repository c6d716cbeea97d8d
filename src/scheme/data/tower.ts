// The numeric tower: exact integers and ratios, floats, and complex numbers.
import { Fraction } from 'fraction.js';
import { limits, pastLimit } from '../../term/limits.js';
import { SchemeError } from './datum.js';

/** A `Fraction` is never a whole number. */
export type Exact = bigint | Fraction;
export type Real = Exact | number;
export type SchemeNumber = Real | Complex;

/** Both parts are floats, or both are exact and `im` is not zero. */
export class Complex<Part extends Real = Real> {
  constructor(
    readonly re: Part,
    readonly im: Part,
  ) {}
}

/** Of a real number. A complex number is as exact as its real part. */
export const isExact = (x: unknown): x is Exact => typeof x === 'bigint' || x instanceof Fraction;
export const isReal = (x: unknown): x is Real => typeof x === 'number' || isExact(x);
export const isNumber = (x: unknown): x is SchemeNumber => isReal(x) || x instanceof Complex;
export const isInteger = (x: unknown): x is bigint | number => typeof x === 'bigint' || Number.isInteger(x);
export const isRational = (x: unknown): x is Real => isExact(x) || Number.isFinite(x);

/** To be called before an integer of about this many bits is made. */
export function checkBits(bits: number): void {
  if (bits > limits['integer-bits']) throw pastLimit('integer-bits', 'a number', 'bits in an integer');
}

export function bounded(n: bigint): bigint {
  if (BigInt.asIntN(limits['integer-bits'], n) !== n) checkBits(Infinity);
  return n;
}

export function bitLength(n: bigint): number {
  const hex = (n < 0n ? -n : n).toString(16);
  return hex.length * 4 + 28 - Math.clz32(parseInt(hex[0], 16));
}

export const numeratorOf = (x: Exact): bigint => (typeof x === 'bigint' ? x : x.s * x.n);
export const denominatorOf = (x: Exact): bigint => (typeof x === 'bigint' ? 1n : x.d);
export const toFraction = (x: Exact): Fraction => (typeof x === 'bigint' ? new Fraction(x) : x);

export function lowered(x: Fraction): Exact {
  const numerator = bounded(numeratorOf(x));
  return bounded(x.d) === 1n ? numerator : x;
}

export function toFloat(x: Real): number {
  if (typeof x !== 'object') return Number(x);
  // Either part may be too large for a float. The last bit stands for the remainder, so that a tie is a true one.
  const shift = 64 + bitLength(x.d) - bitLength(x.n);
  const [n, d] = shift > 0 ? [x.n << BigInt(shift), x.d] : [x.n, x.d << BigInt(-shift)];
  const half = shift >> 1;
  return Number(x.s * ((n / d) | (n % d === 0n ? 0n : 1n))) * 2 ** -half * 2 ** (half - shift);
}

export function toExact(x: Real): Exact {
  if (isExact(x)) return x;
  if (!Number.isFinite(x)) throw new SchemeError('no exact number is infinite or NaN');
  let [scaled, denominator] = [x, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return lowered(new Fraction(BigInt(scaled), denominator));
}

export const realPart = (x: SchemeNumber): Real => (x instanceof Complex ? x.re : x);
export const imagPart = (x: SchemeNumber): Real => (x instanceof Complex ? x.im : 0n);

export function rectangular(re: Real, im: Real): SchemeNumber {
  if (im === 0n) return re;
  return isExact(re) && isExact(im) ? new Complex(re, im) : new Complex(toFloat(re), toFloat(im));
}

export function eachPart(x: SchemeNumber, f: (part: Real) => Real): SchemeNumber {
  return x instanceof Complex ? rectangular(f(x.re), f(x.im)) : f(x);
}

export function polar(magnitude: Real, angle: Real): SchemeNumber {
  if (angle === 0n || magnitude === 0n) return magnitude;
  const [r, theta] = [toFloat(magnitude), toFloat(angle)];
  return new Complex(r * Math.cos(theta), r * Math.sin(theta));
}

/** An operation that keeps real numbers real. */
interface Operation {
  (a: Real, b: Real): Real;
  (a: SchemeNumber, b: SchemeNumber): SchemeNumber;
}

const ON_FLOATS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
};
type Operator = keyof typeof ON_FLOATS;

/** Whether an exact number would turn into zero or infinity as a float. */
export const outOfRange = (x: Real): boolean => isExact(x) && x !== 0n && [0, Infinity].includes(Math.abs(toFloat(x)));

function onReals(name: Operator, a: Real, b: Real): Real {
  if (isExact(a) && isExact(b)) return lowered(toFraction(a)[name](toFraction(b)));
  const float = ON_FLOATS[name](toFloat(a), toFloat(b));
  if ((float !== 0 && Number.isFinite(float)) || !(outOfRange(a) || outOfRange(b))) return float;
  if ([a, b].every((x) => x !== 0 && isRational(x))) return toFloat(onReals(name, toExact(a), toExact(b)));
  // Beside a zero or an infinity, only the exact number's sign counts.
  const [x, y] = [a, b].map((each) => (isExact(each) ? compare(each, 0n) : each));
  return Number.isNaN(float) ? ON_FLOATS[name](x, y) : float;
}

/** Works at the higher of the two arguments' levels. */
function mixed(name: Operator, x: SchemeNumber, y: SchemeNumber): SchemeNumber {
  if (!(x instanceof Complex || y instanceof Complex)) return onReals(name, x, y);
  const [a, b, c, d] = [realPart(x), imagPart(x), realPart(y), imagPart(y)];
  if (name === 'add') return rectangular(add(a, c), add(b, d));
  if (name === 'sub') return rectangular(subtract(a, c), subtract(b, d));
  if (name === 'mul') return rectangular(subtract(multiply(a, c), multiply(b, d)), add(multiply(a, d), multiply(b, c)));
  // Smith's method, which squares no part and so does not overflow early.
  const over = (divisor: Real, re: Real, im: Real): SchemeNumber =>
    rectangular(divide(re, divisor), divide(im, divisor));
  if (d === 0n) return over(c, a, b);
  const mostlyReal = compare(absolute(c), absolute(d)) >= 0;
  // A negative divisor would give `(/ z z)` the imaginary part -0.0.
  if (compare(mostlyReal ? c : d, 0n) < 0) return mixed(name, negate(x), negate(y));
  if (mostlyReal) {
    const r = divide(d, c);
    return over(add(c, multiply(d, r)), add(a, multiply(b, r)), subtract(b, multiply(a, r)));
  }
  const r = divide(c, d);
  return over(add(d, multiply(c, r)), add(multiply(a, r), b), subtract(multiply(b, r), a));
}

export function negate<N extends SchemeNumber>(x: N): N {
  return (x instanceof Complex ? eachPart(x, negate) : typeof x === 'object' ? x.neg() : -x) as N;
}

export const add = ((a: SchemeNumber, b: SchemeNumber) => {
  if (typeof a === 'bigint' && typeof b === 'bigint') return bounded(a + b);
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  return a === 0n ? b : b === 0n ? a : mixed('add', a, b);
}) as Operation;

export const subtract = ((a: SchemeNumber, b: SchemeNumber) => {
  if (typeof a === 'bigint' && typeof b === 'bigint') return bounded(a - b);
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return a === 0n ? negate(b) : mixed('sub', a, b);
}) as Operation;

/** An exact zero times anything is an exact zero, as in Chez Scheme. */
export const multiply = ((a: SchemeNumber, b: SchemeNumber) => {
  if (typeof a === 'bigint' && typeof b === 'bigint') return bounded(a * b);
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  if (a === 0n || b === 0n) return 0n;
  return a === 1n ? b : b === 1n ? a : mixed('mul', a, b);
}) as Operation;

export const divide = ((a: SchemeNumber, b: SchemeNumber) => {
  if (typeof a === 'number' && typeof b === 'number') return a / b;
  if (b === 0n) throw new SchemeError('division by zero');
  return a === 0n ? a : mixed('div', a, b);
}) as Operation;

/** Negative, zero or positive; NaN if either is. No rounding takes place, so that the order is transitive. */
export function compare(a: Real, b: Real): number {
  if (typeof a !== 'object' && typeof b !== 'object') return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
  if (!isRational(a)) return a;
  if (!isRational(b)) return -b;
  return toFraction(toExact(a)).compare(toFraction(toExact(b)));
}

export function sameNumber(a: SchemeNumber, b: SchemeNumber): boolean {
  return compare(realPart(a), realPart(b)) === 0 && compare(imagPart(a), imagPart(b)) === 0;
}

export function absolute<N extends Real>(x: N): N {
  return typeof x === 'number' ? (Math.abs(x) as N) : compare(x, 0n) < 0 ? negate(x) : x;
}

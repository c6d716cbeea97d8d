// Functions of inexact complex numbers. The formulas are Kahan's, in which the sign of a zero picks the side of a branch cut.
import { Complex } from './tower.js';

type Floats = Complex<number>;

/** Past this, `tanh` is 1 to a float's precision. */
const FLAT_TANH = 20;
/** Past this, the sum of two parts may overflow. */
const HUGE = Number.MAX_VALUE / 4;

export const withSignOf = (sign: number, x: number): number => (sign < 0 || Object.is(sign, -0) ? -x : x);

function sqrt(x: number, y: number): Floats {
  if (Math.abs(y) === Infinity) return new Complex(Infinity, y);
  if (x === 0 && y === 0) return new Complex(0, y);
  const scale = Math.hypot(x, y) > HUGE ? 4 : 1;
  const larger = Math.sqrt((Math.abs(x / scale) + Math.hypot(x / scale, y / scale)) * (scale / 2));
  const smaller = Math.abs(y) / (2 * larger);
  return x < 0 ? new Complex(smaller, withSignOf(y, larger)) : new Complex(larger, withSignOf(y, smaller));
}

/** A zero factor stays zero beside one that has overflowed. */
const scaled = (size: number, factor: number): number =>
  factor === 0 && Math.abs(size) === Infinity ? withSignOf(size, factor) : size * factor;

export const ON_COMPLEX = {
  sqrt,
  exp: (x, y) => new Complex(scaled(Math.exp(x), Math.cos(y)), scaled(Math.exp(x), Math.sin(y))),
  log: (x, y) => new Complex(Math.log(Math.hypot(x, y)), Math.atan2(y, x)),
  sin: (x, y) => new Complex(scaled(Math.cosh(y), Math.sin(x)), Math.sinh(y) * Math.cos(x)),
  cos: (x, y) => new Complex(Math.cosh(y) * Math.cos(x), -scaled(Math.sinh(y), Math.sin(x))),
  tan(x, y) {
    const [t, s] = [Math.tan(x), Math.sinh(y)];
    const divisor = 1 + (1 + t * t) * s * s;
    return new Complex(
      t / divisor,
      Math.abs(y) > FLAT_TANH ? Math.sign(y) : ((1 + t * t) * Math.cosh(y) * s) / divisor,
    );
  },
  asin(x, y) {
    const [a, b] = [sqrt(1 - x, -y), sqrt(1 + x, y)];
    return new Complex(Math.atan2(x, a.re * b.re - a.im * b.im), Math.asinh(a.re * b.im - a.im * b.re));
  },
  acos(x, y) {
    const [a, b] = [sqrt(1 - x, -y), sqrt(1 + x, y)];
    return new Complex(2 * Math.atan2(a.re, b.re), Math.asinh(b.re * a.im - b.im * a.re));
  },
  atan(x, y) {
    const distance = Math.hypot(x, 1 - Math.abs(y));
    const im = distance === Infinity ? 0 : Math.log1p(4 * (Math.abs(y) / distance / distance)) / 4;
    return new Complex((Math.atan2(x, 1 - y) + Math.atan2(x, 1 + y)) / 2, withSignOf(y, im));
  },
} satisfies Record<string, (x: number, y: number) => Floats>;

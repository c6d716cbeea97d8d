// Reads floats, rounded once to the nearest, with a tie going to the even one (6.3.2). The library watr reads an `f32`
// by way of a double, and so gets 16 assertions of the official suite wrong.

/** The value of a literal with a larger exponent is 0 or too large, unless it has as many digits. */
const WIDEST_EXPONENT = 1200;

const bitLength = (n: bigint): number => n.toString(2).length;

/** The bits of the float nearest to `above / below`, with `precision` bits after the point. They may be past the largest. */
function nearest(above: bigint, below: bigint, precision: number, leastExponent: number): bigint {
  if (above === 0n) return 0n;
  const scaled = (by: number): [bigint, bigint] =>
    by < 0 ? [above << BigInt(-by), below] : [above, below << BigInt(by)];
  const guess = bitLength(above) - bitLength(below);
  const [a, b] = scaled(guess);
  const exponent = Math.max(a < b ? guess - 1 : guess, leastExponent);
  const [n, d] = scaled(exponent - precision);
  const [whole, twiceRest] = [n / d, 2n * (n % d)];
  const rounded = twiceRest > d || (twiceRest === d && whole % 2n === 1n) ? whole + 1n : whole;
  // The leading bit of `rounded` adds one to the field of the exponent, as does a carry.
  return (BigInt(exponent - leastExponent) << BigInt(precision)) + rounded;
}

/** The bits of a well-formed literal as a signed integer, or none if it does not fit. */
export function floatBits(literal: string, width: number): bigint | undefined {
  const [precision, leastExponent] = width === 32 ? [23, -126] : [52, -1022];
  const [sign, one] = [1n << BigInt(width - 1), 1n << BigInt(precision)];
  const infinity = sign - one;
  const text = literal.replace(/^[+-]|_/g, '');
  const signed = (bits: bigint): bigint => (literal[0] === '-' ? bits - sign : bits);
  if (text === 'inf') return signed(infinity);
  if (text.startsWith('nan')) {
    const payload = text === 'nan' ? one / 2n : BigInt(text.slice(4));
    return payload > 0n && payload < one ? signed(infinity + payload) : undefined;
  }
  const isHex = text.startsWith('0x');
  const [digits, power = '0'] = text.split(isHex ? /p/i : /e/i);
  const [front, fraction = ''] = digits.split('.');
  const bound = WIDEST_EXPONENT + 4 * digits.length;
  const exponent = Math.max(-bound, Math.min(Number(power), bound)) - fraction.length * (isHex ? 4 : 1);
  const [n, scale] = [BigInt(front + fraction), (isHex ? 2n : 10n) ** BigInt(Math.abs(exponent))];
  const bits =
    exponent < 0 ? nearest(n, scale, precision, leastExponent) : nearest(n * scale, 1n, precision, leastExponent);
  return bits < infinity ? signed(bits) : undefined;
}

// Integers and strings from the whole range of their sorts, and from around a given constant.
import type { Constant } from '../term/term.js';
import type { Random } from './random.js';

/** Twice a machine word and a little more. Longer integers cost time and show nothing new. */
const MAX_BITS = 130;
const MAX_DIGITS = 20;
const WORD_BITS = [7, 8, 15, 16, 31, 32, 53, 63, 64, 128];
/** Each is as likely to be the bound on a length, so most strings stay short. */
const LENGTH_BOUNDS = [2, 4, 8, 16, 64, 300];
/** A larger integer in a rule is not taken for a length. */
const MAX_WRITTEN_LENGTH = 5000;

/** Ranges of code points. None holds a surrogate, which no UTF-8 file can. */
const ALPHABETS: readonly (readonly [number, number])[] = [
  [0x61, 0x7a], // small letters
  [0x41, 0x5a], // capitals
  [0x30, 0x39], // digits
  [0x20, 0x7e], // printable ASCII
  [0x20, 0x2f], // space and punctuation
  [0x00, 0x1f], // control characters
  [0x7f, 0xff], // Latin-1
  [0x300, 0x3c9], // combining marks and Greek
  [0x2026, 0x2029], // with the separators of lines and paragraphs
  [0x4e00, 0x9fff], // Chinese
  [0xff01, 0xff5e], // full-width forms, which UTF-16 sorts after emoji
  [0x1f600, 0x1f64f], // emoji, which take two UTF-16 units
];

const oneOf = <Item>(random: Random, ways: readonly (() => Item)[]): Item => random.pick(ways)();

function randomBits(count: number, random: Random): bigint {
  return BigInt(`0b1${Array.from({ length: count - 1 }, () => random.between(0, 1)).join('')}`);
}

export function wideInteger(random: Random): bigint {
  const around = (edge: bigint): bigint => edge + BigInt(random.between(-1, 1));
  const magnitude = oneOf(random, [
    () => BigInt(random.between(4, 16)),
    () => BigInt(random.between(4, 128)),
    () => randomBits(random.between(5, 16), random),
    () => randomBits(random.between(17, 64), random),
    () => randomBits(random.between(65, MAX_BITS), random),
    () => around(2n ** BigInt(random.pick(WORD_BITS))),
    () => around(10n ** BigInt(random.between(1, random.between(1, MAX_DIGITS)))),
  ]);
  return random.pick([magnitude, magnitude, -magnitude]);
}

/** From one alphabet, or from a few. */
function stringOfLength(length: number, random: Random): string {
  const alphabets = Array.from({ length: random.between(1, 3) }, () => random.pick(ALPHABETS));
  return Array.from({ length }, () => String.fromCodePoint(random.between(...random.pick(alphabets)))).join('');
}

/** A rule may compare a string's length, or the number that it spells, with one of `integers`. */
export function wideString(random: Random, integers: readonly bigint[]): string {
  const text = (): string => stringOfLength(random.between(1, random.pick(LENGTH_BOUNDS)), random);
  const near = (): bigint =>
    integers.length > 0 ? random.pick(integers) + BigInt(random.between(-1, 1)) : wideInteger(random);
  const measured = (): string => {
    const length = Number(near());
    return length >= 0 && length <= MAX_WRITTEN_LENGTH ? stringOfLength(length, random) : text();
  };
  const numeral = (): string => String(oneOf(random, [near, () => wideInteger(random)]));
  return oneOf(random, [text, text, text, measured, numeral]);
}

/** A constant that a comparison with `constant` only just tells from it, or its negation. */
export function neighbourOf(constant: Constant, random: Random): Constant {
  if (typeof constant === 'bigint') return random.pick([constant - 1n, constant + 1n, -constant]);
  if (typeof constant !== 'string') return constant;
  return oneOf(random, [
    () => constant + stringOfLength(1, random),
    () => stringOfLength(1, random) + constant,
    () => [...constant].slice(0, -1).join(''),
    () => [...constant].slice(1).join(''),
    () => constant.toUpperCase(),
  ]);
}

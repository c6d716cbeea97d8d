// Simpler integers and strings. A few candidates are tried at every site, and many only once no structural edit helps.
import { type Term, nameText } from '../term/term.js';
import { PLAIN_NAMES } from './constants.js';

/** Integers up to this are tried one by one, since a fault may depend on a remainder rather than on a bound. */
const SMALL = 128;
/** Simplest first: any character, then one outside ASCII, then one that takes two UTF-16 units. */
const PLAIN_CHARACTERS = ['a', 'é', '😀'];

export const magnitudeOf = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

/** Between 1 and 2, so that of two strings with like characters the shorter is simpler. */
function weightOfCharacter(character: string): number {
  const kind = character.length > 1 ? 2 : Number(character > '\x7f');
  return 1 + (2 * kind + Number(character !== PLAIN_CHARACTERS[kind])) / (2 * PLAIN_CHARACTERS.length);
}

/** How far a constant is from the plainest of its sort. Other terms weigh nothing. */
export function weightOf(term: Term): number {
  if (typeof term === 'bigint') return term < 0n ? 2 * Math.log2(Number(1n - term)) + 1 : Math.log2(Number(term + 1n));
  if (typeof term === 'symbol') return PLAIN_NAMES.indexOf(nameText(term)) + 1 || PLAIN_NAMES.length + 1;
  if (typeof term === 'string') return [...term].reduce((sum, character) => sum + weightOfCharacter(character), 0);
  return Number(term === true);
}

/** Half of `whole`, a quarter, and so on down to 1 or -1. */
function* halves(whole: bigint): Generator<bigint> {
  for (let part = whole / 2n; part !== 0n; part /= 2n) yield part;
}

const halvesOfLength = ({ length }: ArrayLike<unknown>): number[] => [...halves(BigInt(length))].map(Number);

/** Large cuts first, so that the number of rounds is logarithmic in the constant's length. */
export function* shorterConstants(term: Term): Generator<Term> {
  if (typeof term === 'bigint') {
    for (const bits of halvesOfLength(magnitudeOf(term).toString(2))) yield term / 2n ** BigInt(bits);
    yield -term;
  } else if (typeof term === 'string') {
    const characters = [...term];
    for (const cut of halvesOfLength(characters))
      yield* [characters.slice(cut).join(''), characters.slice(0, -cut).join('')];
  }
}

/** Some of these may be no simpler than `term`. */
export function* plainerConstants(term: Term): Generator<Term> {
  if (typeof term === 'bigint') {
    for (let small = 0n; small <= SMALL && small < magnitudeOf(term); small++) yield* [small, -small];
    for (let modulus = 2n; modulus < magnitudeOf(term); modulus *= 2n) yield term % modulus;
    for (const part of halves(term)) yield term - part;
  } else if (typeof term === 'string') {
    const characters = [...term];
    for (const plain of PLAIN_CHARACTERS) yield* [plain, plain.repeat(characters.length)];
    for (const cut of halvesOfLength(characters))
      for (let at = 0; at < characters.length; at += cut) yield characters.toSpliced(at, cut).join('');
    for (const plain of PLAIN_CHARACTERS) for (const at of characters.keys()) yield characters.with(at, plain).join('');
  }
}

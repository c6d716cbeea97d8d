// Symbols, characters and strings (R7RS §6.5 to §6.7). A character is a code point.
import { checkMemory, limits, pastLimit } from '../../term/limits.js';
import { Char, type Datum, Str, VOID, listOf } from '../data/datum.js';
import { isRadix, parseNumber, printNumber } from '../data/numerals.js';
import type { Primitive } from './primitive.js';
import { may } from '../analysis/values.js';
import {
  CHAR,
  LIST,
  NATURAL,
  NUMBER,
  RANGE,
  STRING,
  SYMBOL,
  VECTOR,
  chain,
  comparisons,
  gives,
  givesBoolean,
  givesNumber,
  indexBelow,
  isNot,
  kindTest,
  many,
  optional,
  parameter,
  placeFor,
  primitive,
  rangeOf,
} from './signature.js';
import { checkSize, elementsOf, itemsOf, listsOf, mayEnd } from './structures.js';
import { sliceOf, vectorOf } from './vectors.js';

// An abstract string constant stays true because no literal can be changed, and no primitive gives a constant.
const MUTABLE = parameter('a string that may be changed', 'string', (x): x is Str => x instanceof Str && !x.constant);
const RADIX = parameter('2, 8, 10 or 16', 'number', (x): x is bigint => typeof x === 'bigint' && isRadix(Number(x)));
const CODE_POINT = parameter(
  'the code of a character',
  'number',
  (x): x is bigint => typeof x === 'bigint' && x >= 0n && x <= 0x10ffffn && (x < 0xd800n || x > 0xdfffn),
);
const CLASSES = {
  alphabetic: /\p{Alphabetic}/u,
  numeric: /\p{N}/u,
  whitespace: /\p{White_Space}/u,
  'upper-case': /\p{Uppercase}/u,
  'lower-case': /\p{Lowercase}/u,
};

const givesString = gives('string');
const textOf = ({ code }: Char): string => String.fromCodePoint(code);
const charOf = (text: string): Char => Char.of(text.codePointAt(0) as number);
/** Indexed by code point. Most strings are so already. */
const indexed = ({ text }: Pick<Str, 'text'>): string | string[] => (/[\ud800-\udfff]/.test(text) ? [...text] : text);
const unindexed = (chars: string | string[]): string => (typeof chars === 'string' ? chars : chars.join(''));

export function substring(string: Str, start?: bigint, end?: bigint): string {
  const chars = indexed(string);
  return unindexed(chars.slice(...rangeOf(chars, start, end)));
}

function charsOf(text: string): Char[] {
  checkSize('a list or a vector', text.length);
  return Array.from(text, charOf);
}

/** Puts `text` in place of as many characters, from `index` on. */
function overwrite(string: Str, index: bigint, text: string): Datum {
  const [chars, part] = [indexed(string), indexed({ text })];
  const first = placeFor(part, chars, index);
  string.text = unindexed(chars.slice(0, first)) + text + unindexed(chars.slice(first + part.length));
  return VOID;
}

function checkLength(length: number): void {
  if (length > limits['string-length']) throw pastLimit('string-length', 'a string', 'characters');
  checkMemory('a string', length);
}

function concatenated(texts: readonly string[]): Str {
  checkLength(texts.reduce((sum, { length }) => sum + length, 0));
  return new Str(texts.reduce((whole, text) => whole + text, ''));
}

function repeated(char: Char, count: number): string {
  checkLength(textOf(char).length * count);
  return textOf(char).repeat(count);
}

function stringOf(chars: readonly Datum[]): Str {
  return concatenated(
    chars.map((char) => {
      if (char instanceof Char) return textOf(char);
      throw isNot(char, CHAR.description);
    }),
  );
}

/** A character whose other case is several characters stays as it is. */
function inCase(char: Char, method: 'toUpperCase' | 'toLowerCase'): Char {
  const changed = [...textOf(char)[method]()];
  return changed.length === 1 ? charOf(changed[0]) : char;
}

const folded = (char: Char): number => inCase(inCase(char, 'toUpperCase'), 'toLowerCase').code;
const foldedText = ({ text }: Str): string => text.toUpperCase().toLowerCase();

function textOrder(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

export const TEXT: readonly Primitive[] = [
  kindTest('symbol?', 'symbol'),
  chain('symbol=?', SYMBOL, Object.is),
  primitive('symbol->string', [SYMBOL], ([symbol]) => new Str(symbol.description ?? '', true), givesString),
  primitive('string->symbol', [STRING], ([{ text }]) => Symbol.for(text), gives('symbol')),

  kindTest('char?', 'char'),
  ...comparisons(
    (sign) => `char${sign}?`,
    CHAR,
    (a, b) => a.code - b.code,
  ),
  ...comparisons(
    (sign) => `char-ci${sign}?`,
    CHAR,
    (a, b) => folded(a) - folded(b),
  ),
  ...Object.entries(CLASSES).map(([name, pattern]) =>
    primitive(`char-${name}?`, [CHAR], ([char]) => pattern.test(textOf(char)), givesBoolean),
  ),
  primitive('char->integer', [CHAR], ([{ code }]) => BigInt(code), givesNumber),
  primitive('integer->char', [CODE_POINT], ([code]) => Char.of(Number(code)), gives('char')),
  primitive('char-upcase', [CHAR], ([char]) => inCase(char, 'toUpperCase'), gives('char')),
  primitive('char-downcase', [CHAR], ([char]) => inCase(char, 'toLowerCase'), gives('char')),
  primitive('char-foldcase', [CHAR], ([char]) => Char.of(folded(char)), gives('char')),

  kindTest('string?', 'string'),
  ...comparisons(
    (sign) => `string${sign}?`,
    STRING,
    (a, b) => textOrder(a.text, b.text),
  ),
  ...comparisons(
    (sign) => `string-ci${sign}?`,
    STRING,
    (a, b) => textOrder(foldedText(a), foldedText(b)),
  ),
  primitive(
    'make-string',
    [NATURAL, optional(CHAR)],
    ([count, char = Char.of(0)]) => new Str(repeated(char, Number(count))),
    givesString,
  ),
  primitive('string', [many(CHAR)], ([chars]) => stringOf(chars), givesString),
  primitive('string-length', [STRING], ([string]) => BigInt(indexed(string).length), givesNumber),
  primitive(
    'string-ref',
    [STRING, NATURAL],
    ([string, index]) => {
      const chars = indexed(string);
      return charOf(chars[indexBelow(index, chars.length)]);
    },
    gives('char'),
  ),
  primitive(
    'string-set!',
    [MUTABLE, NATURAL, CHAR],
    ([string, index, char]) => overwrite(string, index, textOf(char)),
    gives('void'),
  ),
  primitive(
    'string-fill!',
    [MUTABLE, CHAR, ...RANGE],
    ([string, char, start = 0n, end]) => {
      const [from, to] = rangeOf(indexed(string), start, end);
      return overwrite(string, start, repeated(char, to - from));
    },
    gives('void'),
  ),
  primitive(
    'string-copy!',
    [MUTABLE, NATURAL, STRING, ...RANGE],
    ([to, index, from, start, end]) => overwrite(to, index, substring(from, start, end)),
    gives('void'),
  ),
  primitive('substring', [STRING, NATURAL, NATURAL], (args) => new Str(substring(...args)), givesString),
  primitive('string-append', [many(STRING)], ([strings]) => concatenated(strings.map(({ text }) => text)), givesString),
  primitive('string-copy', [STRING, ...RANGE], (args) => new Str(substring(...args)), givesString),
  primitive('string-upcase', [STRING], ([{ text }]) => concatenated([text.toUpperCase()]), givesString),
  primitive('string-downcase', [STRING], ([{ text }]) => concatenated([text.toLowerCase()]), givesString),
  primitive(
    'string-foldcase',
    [STRING],
    ([string]) => concatenated([foldedText(string).replaceAll('ς', 'σ')]),
    givesString,
  ),
  primitive(
    'string->vector',
    [STRING, ...RANGE],
    (args) => charsOf(substring(...args)),
    (_, heap) => vectorOf(heap.all('char'), heap),
  ),
  primitive('vector->string', [VECTOR, ...RANGE], (args) => stringOf(sliceOf(...args)), givesString),
  primitive(
    'string->list',
    [STRING, ...RANGE],
    (args) => listOf(charsOf(substring(...args))),
    (_, heap) => listsOf(heap.all('char'), heap),
  ),
  primitive(
    'list->string',
    [LIST],
    ([list]) => stringOf(itemsOf(list)),
    ([lists], heap) =>
      may(lists, 'null') || (mayEnd(lists, heap) && may(elementsOf(lists, heap), 'char'))
        ? heap.all('string')
        : heap.none,
  ),
  primitive(
    'number->string',
    [NUMBER, optional(RADIX)],
    ([x, radix = 10n]) => concatenated([printNumber(x, Number(radix))]),
    givesString,
  ),
  primitive(
    'string->number',
    [STRING, optional(RADIX)],
    ([{ text }, radix = 10n]) => parseNumber(text, Number(radix)) ?? false,
    gives('number', 'false'),
  ),
];

// The written form of numbers (R5RS §7.1.1).
import { SchemeError } from './datum.js';
import {
  type Real,
  type SchemeNumber,
  Complex,
  bounded,
  checkBits,
  denominatorOf,
  divide,
  eachPart,
  isRational,
  negate,
  numeratorOf,
  polar,
  rectangular,
  toExact,
  toFloat,
} from './tower.js';

const RADIXES: Record<string, number> = { b: 2, o: 8, d: 10, x: 16 };
const PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
const DIGITS: Record<number, RegExp> = { 2: /^[01]+#*$/, 8: /^[0-7]+#*$/, 10: /^\d+#*$/, 16: /^[\da-f]+#*$/ };
const DECIMAL = /^(?=\.?\d)(\d*#*)(?:\.(\d*#*))?(?:[esfdl]([+-]?\d+))?$/;

function parseDigits(text: string, radix: number): bigint | undefined {
  if (!DIGITS[radix].test(text)) return undefined;
  checkBits((text.length - 2) * Math.log2(radix));
  return bounded(BigInt(PREFIXES[radix] + text.replaceAll('#', '0')));
}

function parseUnsigned(text: string, radix: number, exactness: string | undefined): Real | undefined {
  const parts = text.split('/');
  const [n, d] = parts.map((part) => parseDigits(part, radix));
  if (n !== undefined && parts.length === (d === undefined ? 1 : 2)) {
    const inexact = exactness ? exactness === 'i' : text.includes('#');
    if (d === 0n) return inexact ? Number(n) / 0 : undefined;
    const exact = d === undefined ? n : divide(n, d);
    return inexact ? toFloat(exact) : exact;
  }
  const decimal = radix === 10 && !/#\.\d/.test(text) && DECIMAL.exec(text);
  if (!decimal) return undefined;
  const [, whole, fraction = '', exponent = '0'] = decimal;
  if (exactness !== 'e') return Number(`${whole}.${fraction}e${exponent}`.replaceAll('#', '0'));
  const scale = Number(exponent) - fraction.length;
  checkBits(Math.abs(scale) * Math.log2(10));
  const [digits, power] = [
    parseDigits((whole + fraction).replaceAll('#', '0'), 10) as bigint,
    10n ** BigInt(Math.abs(scale)),
  ];
  return scale < 0 ? divide(digits, power) : bounded(digits * power);
}

function parseReal(text: string, radix: number, exactness: string | undefined): Real | undefined {
  if (exactness !== 'e' && /^[+-](inf|nan)\.0$/.test(text)) return text[1] === 'n' ? NaN : Number(`${text[0]}Infinity`);
  const magnitude = parseUnsigned(text.replace(/^[+-]/, ''), radix, exactness);
  return magnitude !== undefined && text[0] === '-' ? negate(magnitude) : magnitude;
}

export const isRadix = (radix: number): boolean => radix in DIGITS;

/** `radix` is 2, 8, 10 or 16, and holds unless the text has a prefix that names another. */
export function parseNumber(written: string, radix = 10): SchemeNumber | undefined {
  if (radix === 10 && !/^[\d#.+-]/.test(written)) return undefined;
  const [prefix] = /^(?:#[bodx](?:#[ei])?|#[ei](?:#[bodx])?)?/i.exec(written) as RegExpExecArray;
  const letters = [...prefix.toLowerCase()];
  const base = RADIXES[letters.find((letter) => letter in RADIXES) ?? ''] ?? radix;
  const exactness = letters.find((letter) => 'ei'.includes(letter));
  const text = written.slice(prefix.length).toLowerCase();
  const real = (part: string): Real | undefined => parseReal(part, base, exactness);
  const both = (make: typeof polar, first: string, second: string): SchemeNumber | undefined => {
    const [a, b] = [real(first), real(second)];
    return a === undefined || b === undefined ? undefined : make(a, b);
  };
  const at = text.indexOf('@');
  if (at >= 0) {
    const number = both(polar, text.slice(0, at), text.slice(at + 1));
    if (exactness !== 'e' || !(number instanceof Complex)) return number;
    return isRational(number.re) && isRational(number.im) ? eachPart(number, toExact) : undefined;
  }
  if (!text.endsWith('i')) return real(text);
  // The imaginary part starts at the last sign that is not an exponent's.
  const signs = [...text.matchAll(base === 10 ? /(?<![\d.#][esfdl])[+-]/g : /[+-]/g)];
  const start = signs.at(-1)?.index;
  if (start === undefined) return undefined;
  const imaginary = text.slice(start, -1);
  return both(rectangular, text.slice(0, start) || '0', imaginary.length === 1 ? `${imaginary}1` : imaginary);
}

function printFloat(x: number): string {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? '+nan.0' : x > 0 ? '+inf.0' : '-inf.0';
  const text = Object.is(x, -0) ? '-0' : String(x).replace('e+', 'e');
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function printNumber(x: SchemeNumber, radix = 10): string {
  if (x instanceof Complex) return `${printNumber(x.re, radix)}${printNumber(x.im, radix).replace(/^(?![+-])/, '+')}i`;
  if (typeof x === 'bigint') return x.toString(radix);
  if (typeof x !== 'number') return `${numeratorOf(x).toString(radix)}/${denominatorOf(x).toString(radix)}`;
  if (radix !== 10) throw new SchemeError('an inexact number can be written only in radix 10');
  return printFloat(x);
}

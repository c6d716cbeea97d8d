// Peggy's errors, in the words and with the places that every other reader here gives.
import type { LocationRange, parser } from 'peggy';
import { InputError } from '../term/errors.js';
import type { Lines } from './lines.js';
import { ODD_SPACES, PLAIN, codeOf, isCurlyQuote } from './spelling.js';

/** What peggy throws about a grammar, and what a parser throws about a program. */
export interface PeggyError extends Error {
  readonly location: LocationRange;
  readonly expected?: readonly parser.Expectation[] | null;
}

export const isOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

export function isPeggyError(error: unknown): error is PeggyError {
  return typeof (error as Partial<PeggyError> | null | undefined)?.location?.start?.offset === 'number';
}

/** A class as the grammar has it, without the spaces that were added to it. */
const written = ({ parts }: parser.ClassExpectation): parser.ClassExpectation['parts'] =>
  parts.includes(' ') ? parts.filter((part) => typeof part !== 'string' || !ODD_SPACES.includes(part)) : parts;

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1));

function describeExpectation(expectation: parser.Expectation): string {
  if (expectation.type === 'literal') return `\`${escaped(expectation.text)}\``;
  if (expectation.type === 'other') return expectation.description;
  if (expectation.type !== 'class') return expectation.type === 'end' ? 'the end of the file' : 'any character';
  const parts = written(expectation).map((part) => escaped(typeof part === 'string' ? part : part.join('-')));
  return `[${expectation.inverted ? '^' : ''}${parts.join('')}]`;
}

/** White space may stand almost anywhere, so to say that it is expected helps nobody. */
function isSpace(expectation: parser.Expectation): boolean {
  if (expectation.type === 'class') return !expectation.inverted && written(expectation).flat().join('').trim() === '';
  if (expectation.type === 'other') return /^(white ?space|comment|end of line)$/.test(expectation.description);
  return expectation.type === 'literal' && /^[ \t]+$/.test(expectation.text);
}

function describeExpected(expected: readonly parser.Expectation[]): string {
  const telling = expected.every(isSpace) ? expected : expected.filter((expectation) => !isSpace(expectation));
  const names = [...new Set(telling.map(describeExpectation))].sort();
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : (names[0] ?? 'something else');
}

function describeFound(found: string): string {
  if (found === '') return 'the end of the file';
  if (found === '\n') return 'the end of the line';
  if (isCurlyQuote(found)) return `\`${found}\`, a curly quote; write a straight one`;
  if (PLAIN.has(found)) return `\`${found}\`, whose plain spelling is \`${PLAIN.get(found)}\``;
  if (!/^[\p{C}\p{Z}]/u.test(found)) return `\`${found}\``;
  return found === ' ' ? 'a space' : `the character ${codeOf(found)}`;
}

export function fromPeggyError(
  { message, location, expected }: PeggyError,
  lines: Lines,
  origin = (offset: number): number => offset,
): InputError {
  const { text } = lines.source;
  const start = origin(location.start.offset);
  if (!expected) {
    const reason = message.replace(/^[A-Z](?=[a-z])/, (capital) => capital.toLowerCase());
    return new InputError(reason, lines.place(start, origin(location.end.offset)));
  }
  // Peggy finds one UTF-16 unit, where a reader sees a word.
  const [found] = /^(?:[\p{L}\p{M}\p{N}_]+|.|)/su.exec(text.slice(start, start + 40)) as RegExpExecArray;
  // What is missing at the end is missing from the last line that has anything on it.
  const blamed = found === '' ? text.trimEnd().length : start;
  return new InputError(
    `expected ${describeExpected(expected)}, but found ${describeFound(found)}`,
    lines.place(blamed, blamed + found.length),
  );
}

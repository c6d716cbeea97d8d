// Command lines as lists of words. Nothing is expanded, since no shell is involved.
import { InputError } from '../term/errors.js';

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|\S/gs;
const QUOTED = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;

/** Quotes and backslashes mean what they do in a POSIX shell. */
export function splitWords(line: string): string[] {
  return (line.match(WORD) ?? []).map((word) => {
    if (word === '\\') throw new InputError(`the command \`${line}\` ends with a backslash`);
    if (word === '"' || word === "'") throw new InputError(`the command \`${line}\` has no closing ${word}`);
    return word.replace(
      QUOTED,
      (_, escaped?: string, single?: string, double?: string) =>
        escaped ?? single ?? (double as string).replace(/\\(["\\$`])/g, '$1'),
    );
  });
}

/** A line that a shell, and `splitWords`, read as `words`. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

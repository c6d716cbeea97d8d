// Command lines as lists of words. Nothing is expanded, since no shell is involved.
import { host } from '../core/host.js';
import { InputError } from '../term/errors.js';

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|\S/gs;
const QUOTED = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;

/** On Windows a single quote opens only at the start of a word, since `C:\Users\O'Neil` is a path. */
const WINDOWS_WORD = /(?:'[^']*'|(?=[^\s'"])|(?="(?:[^"\\]|\\.)*"))(?:[^\s"\\]|\\\S?|"(?:[^"\\]|\\.)*")*|\S/gs;

function unquotePosix(word: string): string {
  return word.replace(
    QUOTED,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? (double as string).replace(/\\(["\\$`])/g, '$1'),
  );
}

/** Backslashes are themselves, except before a double quote, where each pair is one and an odd one escapes the quote. */
function unquoteWindows(word: string): string {
  let quoted = false;
  return word.replace(/^'([^']*)'|(\\*)("+)/g, (_, single: string | undefined, slashes: string, quotes: string) => {
    if (single !== undefined) return single;
    const isEscaped = slashes.length % 2 === 1;
    let text = '\\'.repeat(slashes.length >> 1) + (isEscaped ? '"' : '');
    for (let left = quotes.length - Number(isEscaped); left > 0; left--) {
      // Between quotes, two of them stand for one.
      if (quoted && left > 1) [text, left] = [`${text}"`, left - 1];
      else quoted = !quoted;
    }
    return text;
  });
}

/** Quotes and backslashes mean what they do in a POSIX shell, or on Windows what they do to its programs. */
export function splitWords(line: string, platform = host?.platform): string[] {
  const [pattern, unquote] = platform === 'win32' ? [WINDOWS_WORD, unquoteWindows] : [WORD, unquotePosix];
  return (line.match(pattern) ?? []).map((word) => {
    if (word === '\\' && pattern === WORD) throw new InputError(`the command \`${line}\` ends with a backslash`);
    if (word === '"' || word === "'") throw new InputError(`the command \`${line}\` has no closing ${word}`);
    return unquote(word);
  });
}

const quotePosix = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** A quote is doubled, since after `\"` cmd.exe would take what follows to be outside the quotes. */
const quoteWindows = (word: string): string =>
  /^[\w+=:./\\-]+$/.test(word) ? word : `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;

/** A line that the platform's shell, and `splitWords`, read as `words`. */
export function joinWords(words: readonly string[], platform = host?.platform): string {
  return words.map(platform === 'win32' ? quoteWindows : quotePosix).join(' ');
}

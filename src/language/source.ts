import { readFileSync } from 'node:fs';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Why a file operation failed, in words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0))
    return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0))
    return 'utf-16be';
  return 'utf-8';
}

/** A text as every reader expects it: no byte-order mark, and `\n` for each line break. */
export function sourceOf(file: string, text: string): Source {
  return { file, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

/** Decodes UTF-8 or UTF-16. A legacy code page is refused, since nothing says which one it is. */
function decode(file: string, bytes: Uint8Array): Source {
  const encoding = encodingOf(bytes);
  try {
    return sourceOf(file, new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const source = sourceOf(file, new TextDecoder(encoding).decode(bytes));
    const lines = source.text.slice(0, source.text.indexOf('\uFFFD')).split('\n');
    const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
    throw new InputError(
      `this is not ${encoding.toUpperCase()} text; it may be in a legacy code page, so save it as UTF-8`,
      {
        source,
        line,
        column,
        endLine: line,
        endColumn: column + 1,
      },
    );
  }
}

/** The one place where users' files are read. */
export function readSource(file: string): Source {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${causeOf(error)}`);
  }
  return decode(file, bytes);
}

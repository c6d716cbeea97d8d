import { hostFor } from '../core/host.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { ODD_SPACES } from './spelling.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  EACCES: 'permission is denied',
};

/** Why a file operation failed, in words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as Error & { code?: string };
  return CAUSES[code] ?? message;
}

/** Why a write failed, in words. */
export function causeOfWrite(error: unknown): string {
  const { code } = error as Error & { code?: string };
  if (code === 'ENOTDIR' || code === 'EEXIST') return 'a file is in the way of the folder';
  return code === 'ENOENT' ? 'no file can be made there' : causeOf(error);
}

/** Without a byte-order mark, UTF-16 shows in the zero bytes of its ASCII characters. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 1024);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (bytes.length % 2 === 1 || Math.abs(even - odd) <= start.length / 8) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** A text as every reader expects it: no byte-order mark, and `\n` for each line break. */
export function sourceOf(file: string, text: string): Source {
  return { file, text: text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n') };
}

/** Decodes UTF-8 or UTF-16. A legacy code page is refused, since nothing says which one it is. */
function decode(file: string, bytes: Uint8Array): Source {
  if (['255,254,0,0', '0,0,254,255'].includes(bytes.subarray(0, 4).join()))
    throw new InputError(`${file} is in UTF-32; save it as UTF-8`);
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

/** JSON knows only the plain space between its tokens, and a page from which it is copied may have others. */
function withPlainSpaces({ file, text }: Source): Source {
  let quoted = false;
  const plain = text.replace(new RegExp(`\\\\.|["${ODD_SPACES}]`, 'g'), (found) => {
    if (found === '"') quoted = !quoted;
    return quoted || !ODD_SPACES.includes(found) ? found : ' ';
  });
  return { file, text: plain };
}

export function decodeSource(file: string, bytes: Uint8Array): Source {
  const source = decode(file, bytes);
  return /\.json$/i.test(file) ? withPlainSpaces(source) : source;
}

export const readSource = (file: string): Source => hostFor(`reading ${file}`).readFile(file);

import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, LimitError } from '../term/errors.js';
import { limits, pastLimit } from '../term/limits.js';
import type { Source } from '../term/position.js';
import { ODD_SPACES } from './spelling.js';

const CHUNK = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  EACCES: 'permission is denied',
};

/** Why a file operation failed, in words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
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
  if (['fffe0000', '0000feff'].includes(Buffer.from(bytes.subarray(0, 4)).toString('hex')))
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

/** Waits while a pipe's writer has nothing ready. */
function readChunk(descriptor: number): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (;;) {
    try {
      return Buffer.from(chunk.subarray(0, readSync(descriptor, chunk)));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** In chunks, since a pipe or a device has no size and may have no end. */
function readBytes(file: string): Buffer {
  // A blocking open of a named pipe that nobody writes to would never return.
  const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for (let chunk = readChunk(descriptor); chunk.length > 0; chunk = readChunk(descriptor)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limits['file-bytes']) throw pastLimit('file-bytes', file, 'bytes in a file');
    }
    if (size === 0 && fstatSync(descriptor).isFIFO()) throw new Error('it is a pipe, and nothing writes to it');
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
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

/** The one place where users' files are read. */
export function readSource(file: string): Source {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(file);
  } catch (error) {
    throw error instanceof LimitError ? error : new InputError(`cannot read ${file}: ${causeOf(error)}`);
  }
  const source = decode(file, bytes);
  return /\.json$/i.test(file) ? withPlainSpaces(source) : source;
}

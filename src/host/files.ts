// Reads users' files.
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  readdirSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, LimitError } from '../term/errors.js';
import { limits, pastLimit } from '../term/limits.js';
import type { Source } from '../term/position.js';
import { causeOf, decodeSource } from '../syntax/source.js';
import type { Path } from '../core/host.js';

const CHUNK = 2 ** 16;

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

/** The one place where users' files are read. */
export function readFile(file: string): Source {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(file);
  } catch (error) {
    throw error instanceof LimitError ? error : new InputError(`cannot read ${file}: ${causeOf(error)}`);
  }
  return decodeSource(file, bytes);
}

/** The files of a folder, in an order that is the same on every machine. */
export function filesIn(folder: string): string[] {
  try {
    if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${causeOf(error)}`);
  }
}

/** A path that was written on another system may have its separators, or its accents in the other normal form. */
function fileNamedBy({ text, source }: Path): string {
  const slashed = text.replaceAll('\\', '/');
  const files = [text, slashed.normalize('NFC'), slashed.normalize('NFD')].map((path) =>
    isAbsolute(path) ? path : join(dirname(source.file), path),
  );
  return files.find((file) => existsSync(file)) ?? files[0];
}

/** Does `work` with the file that `path` names, relative to the one where it is written. An error with no place gets that one. */
export function withFile<Result>(path: Path, work: (source: Source) => Result): Result {
  try {
    return work(readFile(fileNamedBy(path)));
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(error.reason, path) : error;
  }
}

/** The same for all paths to one file. A semantics that was given as text may name none. */
export function identityOf({ file }: Source): string {
  try {
    return realpathSync(file);
  } catch {
    return resolve(file);
  }
}

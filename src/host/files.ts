// The files that a semantics names: its parts, its grammar and its companion.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { readSource } from '../syntax/source.js';
import type { Word } from '../syntax/syntax.js';

/** A path that was written on another system may have its separators, or its accents in the other normal form. */
function fileNamedBy({ text, source }: Word): string {
  const slashed = text.replaceAll('\\', '/');
  const files = [text, slashed.normalize('NFC'), slashed.normalize('NFD')].map((path) =>
    isAbsolute(path) ? path : join(dirname(source.file), path),
  );
  return files.find((file) => existsSync(file)) ?? files[0];
}

/** Does `work` with the file that `path` names, relative to the one where it is written. An error with no place gets that one. */
export function withFile<Result>(path: Word, work: (source: Source) => Result): Result {
  try {
    return work(readSource(fileNamedBy(path)));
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

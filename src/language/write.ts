import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Where links lead, even if nothing is there yet. */
function targetOf(file: string): string {
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(realpathSync(dirname(file)), readlinkSync(file))) : file;
}

/** Whoever reads `file` finds its old text or the new one, whole, even after a crash or beside another writer. */
export function writeAtomically(file: string, text: string): void {
  const old = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced, and a folder gives its own error.
  if (old && !old.isFile()) return writeFileSync(file, text);
  // Renaming would replace a read-only file too.
  if (old) accessSync(file, constants.W_OK);
  const target = targetOf(file);
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  const descriptor = openSync(draft, 'wx');
  try {
    try {
      if (old) fchmodSync(descriptor, old.mode & 0o777);
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

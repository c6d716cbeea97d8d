import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../term/errors.js';
import type { InputFile } from '../core/host.js';

/** Where links lead, even if nothing is there yet. */
function targetOf(file: string): string {
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(realpathSync(dirname(file)), readlinkSync(file))) : file;
}

const draftIn = (folder: string): string => join(folder, `.${randomUUID()}.tmp`);

/** Throws what making `folder` and a file in it would, and leaves nothing behind. Permissions alone do not tell. */
export function tryFolder(folder: string): void {
  const parent = dirname(folder);
  if (parent !== folder && !lstatSync(folder, { throwIfNoEntry: false })) return tryFolder(parent);
  const draft = draftIn(folder);
  closeSync(openSync(draft, 'wx'));
  rmSync(draft);
}

/** The same for every path and link that leads to one file. */
function inodeOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** `what` names `output` in the message. */
export function protectInputs(output: string, inputs: readonly InputFile[], what: string): void {
  const inode = inodeOf(output);
  const input = inode && inputs.find(([, file]) => inodeOf(file) === inode);
  if (input) throw new InputError(`${what} would overwrite the ${input[0]}`);
}

/** Throws if `file` could not be replaced, is one of `inputs`, or holds anything but a report, which `mark` matches. */
export function tryReportFile(file: string, mark: RegExp, inputs: readonly InputFile[]): void {
  const old = statSync(file, { throwIfNoEntry: false });
  if (!old || old.isCharacterDevice()) return;
  protectInputs(file, inputs, file);
  if (!old.isFile() || (old.size > 0 && !mark.test(readFileSync(file, 'utf8'))))
    throw new InputError(`${file} is not a report of stepcheck; move it, or choose another folder`);
  accessSync(file, constants.W_OK);
  tryFolder(dirname(targetOf(file)));
}

function withFile(file: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(file, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Whoever reads `file` finds its old text or the new one, whole, even after a crash or beside another writer. */
export function writeAtomically(file: string, text: string | Iterable<string>): void {
  const writeTo = (descriptor: number): void => {
    for (const chunk of typeof text === 'string' ? [text] : text) writeFileSync(descriptor, chunk);
  };
  const old = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced, and a folder gives its own error.
  if (old && !old.isFile()) return withFile(file, 'w', writeTo);
  // Renaming would replace a read-only file too.
  if (old) accessSync(file, constants.W_OK);
  const target = targetOf(file);
  const draft = draftIn(dirname(target));
  try {
    withFile(draft, 'wx', (descriptor) => {
      if (old) fchmodSync(descriptor, old.mode & 0o777);
      writeTo(descriptor);
      fsyncSync(descriptor);
    });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

export function writeInto(folder: string, file: string, text: string): void {
  mkdirSync(folder, { recursive: true });
  writeAtomically(file, text);
}

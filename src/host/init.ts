import { closeSync, lstatSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { causeOf } from '../syntax/source.js';
import { InputError } from '../term/errors.js';
import { STARTER_PROGRAM, STARTER_RESULT, starterSemantics, starterTest } from './starter.js';

/** The paths of the files that `init` wrote. */
export interface InitResult {
  readonly semantics: string;
  /** An example program. */
  readonly program: string;
  /** The term that the example must end with. */
  readonly result: string;
  /** The vitest file. */
  readonly test: string;
}

const NAME = /^[\p{L}\p{Nd}_][\p{L}\p{M}\p{Nd}_-]*$/u;

function nameOf(folder: string): string {
  if (typeof folder !== 'string' || folder === '') throw new InputError('a language needs a name, such as `demo`');
  const name = basename(resolve(folder));
  if (name === 'node_modules') throw new InputError('`node_modules` cannot name a language: tools skip that folder');
  if (/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name))
    throw new InputError(`\`${name}\` cannot name a language: Windows allows no file of that name`);
  if (NAME.test(name)) return name;
  const plain = (name.replace(/\.sos$/, '').match(/[\p{L}\p{M}\p{Nd}_]+/gu) ?? []).join('-');
  throw new InputError(
    `\`${name}\` cannot name a language: use letters, digits, \`_\` and, after the first, \`-\`` +
      (NAME.test(plain) ? `, as in \`${plain}\`` : ''),
  );
}

/** A link that leads nowhere counts too. Any other trouble with the path shows when it is written. */
function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Writes all of the files or none. */
function create(files: ReadonlyMap<string, string>): void {
  const taken = [...files.keys()].filter(isTaken);
  if (taken.length > 0)
    throw new InputError(`${taken.join(', ')} already exist${taken.length > 1 ? '' : 's'}, so nothing was written`);
  const made: string[] = [];
  for (const [file, text] of files) {
    try {
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder !== undefined) made.push(folder);
      closeSync(openSync(file, 'wx'));
      made.push(file);
      writeFileSync(file, text);
    } catch (error) {
      for (const path of made.reverse()) rmSync(path, { recursive: true, force: true });
      const blocked = ['EEXIST', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
      const cause = blocked ? 'a file is in the way of its folder' : causeOf(error);
      throw new InputError(`cannot write ${file}: ${cause}; nothing was written`);
    }
  }
}

/**
 * Writes a starter semantics, an example and a vitest file into `folder`, whose last part names the language.
 *
 * @throws InputError if the name is unfit or one of the files exists. Then none is written.
 * @example
 * const demo = await loadLanguage(init('languages/demo').semantics);
 */
export function init(folder: string): InitResult {
  const name = nameOf(folder);
  const paths = {
    semantics: join(folder, `${name}.sos`),
    program: join(folder, 'programs', 'answer.term'),
    result: join(folder, 'programs', 'answer.result'),
    // `.mts` is a module, with top-level `await`, in a CommonJS project too.
    test: join(folder, `${name}.test.mts`),
  };
  create(
    new Map([
      [paths.semantics, starterSemantics(name)],
      [paths.program, STARTER_PROGRAM],
      [paths.result, STARTER_RESULT],
      [paths.test, starterTest(name)],
    ]),
  );
  return paths;
}

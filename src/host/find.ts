// Finds the semantics in a folder.
import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../term/errors.js';
import { causeOf, readSource } from '../syntax/source.js';

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${causeOf(error)}`);
  }
}

/** Links to folders are not followed, since they may form a cycle. */
function sosFiles(folder: string, deep: boolean): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return deep && entry.name !== 'node_modules' ? sosFiles(path, deep) : [];
    return entry.name.endsWith('.sos') ? [path] : [];
  });
}

function textOf(file: string): string | undefined {
  try {
    return readSource(file).text;
  } catch {
    return undefined;
  }
}

/**
 * Leaves out the parts: files with no `language` line that are included, or lie in the folder of one that has it.
 * What cannot be told stays, so that loading it says what is wrong.
 */
function withoutParts(files: readonly string[]): string[] {
  const texts = new Map(files.map((file) => [resolve(file), textOf(file)]));
  const whole = [...texts].flatMap(([file, text]) => (/^\s*language\s/m.test(text ?? '') ? [file] : []));
  const included = [...texts].flatMap(([file, text = '']) =>
    [...text.matchAll(/^[ \t]*include[ \t]*"(.*?)"/gm)].map(([, path]) => resolve(dirname(file), path)),
  );
  const isPart = (file: string): boolean =>
    !whole.includes(file) &&
    (included.includes(file) ||
      (texts.get(file) !== undefined && whole.some((main) => file.startsWith(join(dirname(main), sep)))));
  return files.filter((file) => !isPart(resolve(file))).sort();
}

/** Every semantics at any depth under `folder`, but for hidden folders and `node_modules`. */
export function semanticsUnder(folder: string): string[] {
  return withoutParts(sosFiles(folder, true));
}

/** The semantics that a folder stands for, if it has any: the one that is named after it, or else its only one. */
export function semanticsOf(folder: string): string | undefined {
  const files = withoutParts(sosFiles(folder, false));
  const namesake = files.find((file) => basename(file, '.sos') === basename(resolve(folder)));
  if (namesake !== undefined || files.length < 2) return namesake ?? files.at(0);
  throw new InputError(`the folder ${folder} has several semantics; name one of ${files.join(', ')}`);
}

// Finds a semantics: in a folder, or among the bundled ones.
import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean } from '../core/suggest.js';
import { InputError } from '../term/errors.js';
import { causeOf } from '../syntax/source.js';
import { readFile } from './files.js';

const CORPORA = fileURLToPath(new URL('../../corpora', import.meta.url));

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
    return readFile(file).text;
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
function semanticsOf(folder: string): string | undefined {
  const files = withoutParts(sosFiles(folder, false));
  const namesake = files.find((file) => basename(file, '.sos') === basename(resolve(folder)));
  if (namesake !== undefined || files.length < 2) return namesake ?? files.at(0);
  throw new InputError(`the folder ${folder} has several semantics; name one of ${files.join(', ')}`);
}

const bundledFile = (name: string): string => join(CORPORA, name, `${name}.sos`);

export const bundledLanguages = (): string[] => readdirSync(CORPORA).filter((name) => existsSync(bundledFile(name)));

/** The file that `lang` stands for. A user's own file or folder hides a bundled language of the same name. */
export function fileOf(lang: string): string {
  const isPath = /[./\\]/.test(lang);
  const isFolder = existsSync(lang) && statSync(lang).isDirectory();
  if (!isFolder && (isPath || existsSync(lang))) return lang;
  const own = isFolder ? semanticsOf(lang) : undefined;
  if (own !== undefined) return own;
  const bundled = bundledLanguages();
  if (bundled.includes(lang)) return bundledFile(lang);
  const empty = `the folder ${lang} has no .sos file of its own`;
  if (isPath) throw new InputError(empty);
  const hint = isFolder ? `, and ${empty}` : didYouMean(lang, bundled) || `; those are ${bundled.join(', ')}`;
  throw new InputError(`\`${lang}\` is neither a file nor a bundled language${hint}`);
}

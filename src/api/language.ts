import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { semanticsOf } from '../host/find.js';
import type { Language as Loaded } from '../core/language.js';
import { languageFrom } from '../lower/load.js';
import { LibraryNeeded } from '../host/modules.js';
import { readSource, sourceOf } from '../syntax/source.js';
import { didYouMean } from '../core/suggest.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';

declare const LOADED: unique symbol;

/** A loaded semantics. Only its name is public. */
export interface Language {
  readonly name: string;
  readonly [LOADED]: true;
}

const CORPORA = fileURLToPath(new URL('../../corpora', import.meta.url));

const sealed = (loaded: Loaded): Language => loaded as Loaded & Language;
export const opened = (language: Language): Loaded => language as Loaded & Language;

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

export async function loadSource(source: Source, onDisk: boolean): Promise<Loaded> {
  try {
    return languageFrom(source, onDisk);
  } catch (error) {
    if (!(error instanceof LibraryNeeded)) throw error;
    // A command loads only its own part of the library, until a companion asks for the whole.
    await import('../index.js');
    return languageFrom(source, onDisk);
  }
}

/**
 * Loads a `.sos` file, the one in a folder, or a bundled language by its name.
 *
 * @throws InputError if the file has a mistake.
 * @example
 * const imp = await loadLanguage('imp');
 */
export async function loadLanguage(pathOrName: string): Promise<Language> {
  return sealed(await loadSource(readSource(fileOf(pathOrName)), true));
}

/**
 * Reads a semantics from text. `file` names it in messages, and the paths in it are relative to `file`.
 *
 * @throws InputError if the text has a mistake.
 * @example
 * const toggle = parseLanguage('language toggle\nsyntax S ::= Flip | value Done\nrule flip\n  Flip --> Done');
 */
export function parseLanguage(text: string, file = 'semantics.sos'): Language {
  return sealed(languageFrom(sourceOf(file, text)));
}

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Language as Loaded } from '../language/language.js';
import { languageFrom } from '../language/load.js';
import { LibraryNeeded } from '../language/modules.js';
import { readSource, sourceOf } from '../language/source.js';
import { didYouMean } from '../language/suggest.js';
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

function fileOf(lang: string): string {
  if (/[./\\]/.test(lang) || (existsSync(lang) && statSync(lang).isFile())) return lang;
  const fileFor = (name: string): string => join(CORPORA, name, `${name}.sos`);
  const bundled = readdirSync(CORPORA).filter((name) => existsSync(fileFor(name)));
  if (bundled.includes(lang)) return fileFor(lang);
  const hint = didYouMean(lang, bundled) || `; those are ${bundled.join(', ')}`;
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
 * Loads a `.sos` file, or a bundled language by its name.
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

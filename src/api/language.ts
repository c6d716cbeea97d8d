import { hostFor } from '../core/host.js';
import type { Language as Loaded } from '../core/language.js';
import { languageFrom } from '../lower/load.js';
import { sourceOf } from '../syntax/source.js';

declare const LOADED: unique symbol;

/** A loaded semantics. Only its name is public. */
export interface Language {
  readonly name: string;
  readonly [LOADED]: true;
}

const sealed = (loaded: Loaded): Language => loaded as Loaded & Language;
export const opened = (language: Language): Loaded => language as Loaded & Language;

/**
 * Loads a `.sos` file, the one in a folder, or a bundled language by its name.
 *
 * @throws InputError if the file has a mistake.
 * @example
 * const imp = await loadLanguage('imp');
 */
export async function loadLanguage(pathOrName: string): Promise<Language> {
  return sealed(await hostFor(`loading \`${pathOrName}\` by its name or path`).loadLanguage(pathOrName));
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

// The files that a loaded language is made of.
import { readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { extensionOf } from '../syntax/concrete.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { identityOf, withFile } from './files.js';
import type { Language } from '../core/language.js';
import { pathsAfter, skim } from '../syntax/parse/files.js';
import { modulesOf } from './modules.js';
import type { InputFile } from '../core/host.js';

/** The semantics' own file, then those that it extends and includes. One with rules has the text that they were read from. */
export function sourcesOf({ source, rules, judgments }: Language): Source[] {
  const places = [...rules, ...judgments.flatMap((judgment) => judgment.rules)].map(({ place }) => place);
  const loaded = new Map([...new Set(places.map((place) => place.source))].map((part) => [identityOf(part), part]));
  const sources = new Map([[identityOf(source), source]]);
  for (const whole of sources.values()) {
    for (const path of ['extends', 'include'].flatMap((keyword) => pathsAfter(keyword, skim(whole)))) {
      const part = withFile(path, (read) => read);
      const identity = identityOf(part);
      if (!sources.has(identity)) sources.set(identity, loaded.get(identity) ?? part);
    }
  }
  return [...sources.values()];
}

/** Those of the examples, and of their input and expected results. */
export function exampleExtensions(language: Language): string[] {
  return ['.term', '.in', '.out', '.result', extensionOf(language)?.toLowerCase() ?? []].flat();
}

function filesBeside({ source, onDisk }: Language, name: string, extensions: readonly string[]): string[] {
  const folder = join(dirname(source.file), name);
  try {
    const files = onDisk ? readdirSync(folder).map((file) => join(folder, file)) : [];
    return files.filter((file) => extensions.includes(extname(file).toLowerCase()));
  } catch {
    return [];
  }
}

const each = (role: string, files: readonly string[]): InputFile[] => files.map((file) => [role, file]);

function declaredFiles(language: Language): InputFile[] {
  const own: InputFile = ['semantics', language.source.file];
  try {
    const sources = sourcesOf(language);
    const named = (keyword: string): string[] =>
      sources.flatMap((source) => pathsAfter(keyword, skim(source))).map((path) => withFile(path, ({ file }) => file));
    const included = sources.slice(1).map(({ file }) => file);
    return [
      own,
      ...each('included file', included),
      ...['grammar', 'companion'].flatMap((role) => each(role, named(role))),
    ];
  } catch (error) {
    // A part may have been removed since the language was loaded.
    if (error instanceof InputError) return [own];
    throw error;
  }
}

/** Each file that belongs to the language, with what it is. */
export function filesOf(language: Language): InputFile[] {
  return [
    ...declaredFiles(language),
    ...each('imported file', modulesOf.get(language.companion ?? language.parser ?? {})?.files ?? []),
    ...each('example', filesBeside(language, 'programs', exampleExtensions(language))),
    ...each('saved counterexample', filesBeside(language, 'counterexamples', ['.json'])),
  ];
}

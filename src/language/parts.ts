// The files that a loaded language is made of.
import type { Source } from '../term/position.js';
import { identityOf, withFile } from './files.js';
import type { Language } from './language.js';
import { KEYWORDS, tokenize } from './lexer.js';
import type { Word } from './syntax.js';

/** The paths that follow `keyword` in a part of a semantics. */
function pathsAfter(keyword: string, source: Source): Word[] {
  const tokens = tokenize(source, KEYWORDS);
  return tokens.filter((_, i) => tokens[i - 1]?.kind === 'keyword' && tokens[i - 1].text === keyword);
}

/** The semantics' own file, then those that it includes. One with rules has the text that they were read from. */
export function sourcesOf({ source, rules }: Language): Source[] {
  const loaded = new Map([...new Set(rules.map(({ place }) => place.source))].map((part) => [identityOf(part), part]));
  const sources = new Map([[identityOf(source), source]]);
  for (const whole of sources.values()) {
    for (const path of pathsAfter('include', whole)) {
      const part = withFile(path, (read) => read);
      const identity = identityOf(part);
      if (!sources.has(identity)) sources.set(identity, loaded.get(identity) ?? part);
    }
  }
  return [...sources.values()];
}

/** Each file that the semantics names, and its own, with what it is. */
export function filesOf(language: Language): [role: string, file: string][] {
  return sourcesOf(language).flatMap((source, i) => [
    [i === 0 ? 'semantics' : 'included file', source.file],
    ...['grammar', 'companion'].flatMap((role) =>
      pathsAfter(role, source).map((path): [string, string] => [role, withFile(path, ({ file }) => file)]),
    ),
  ]);
}

// Saved counterexamples: one JSON file each, in the `counterexamples` folder beside a language's file.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Case } from '../../generate/cases.js';
import type { Language } from '../../core/language.js';
import { readTerm } from '../../syntax/notation.js';
import { causeOf, readSource, sourceOf } from '../../syntax/source.js';
import { writeAtomically } from '../../host/write.js';
import { InputError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { filesIn, folderOf } from './folder.js';
import { propertyNames } from '../properties/index.js';
import { ORACLE } from '../properties/oracle.js';

const VERSION = 1;

interface Stored {
  readonly version: number;
  /** The name of the `.sos` file, since a folder may hold several. */
  readonly semantics: string;
  readonly property: string;
  readonly stated: boolean;
  readonly terms: readonly { readonly sort: string; readonly term: string }[];
  readonly input: string;
  readonly open: boolean;
  readonly salt: number;
}

export interface Saved {
  readonly file: string;
  readonly property: string;
  readonly stated: boolean;
  readonly source: Case;
}

/** A counterexample's file, yet to be written. */
export interface Draft {
  readonly file: string;
  readonly text: string;
}

/** The file's name is made from the case, so that one found again is not saved twice. */
export function draftOf(
  language: Language,
  name: string,
  stated: boolean,
  source: Case,
  explanation: string,
): Draft | undefined {
  const folder = folderOf(language, 'counterexamples');
  if (!folder) return undefined;
  const { input, open, salt } = source;
  const terms = source.terms.map(({ sort, term }) => ({ sort: sort.name, term: printTerm(term) }));
  const identity = { semantics: basename(language.source.file), property: name, stated, terms, input };
  const stored: Stored = { version: VERSION, ...identity, open, salt };
  const hash = createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 8);
  const text = `${JSON.stringify({ ...stored, explanation: explanation.split('\n') }, null, 2)}\n`;
  return { file: join(folder, `${name.replace(/[^\p{L}\p{N}_'-]/gu, '_')}-${hash}.json`), text };
}

export function writeDraft({ file, text }: Draft): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeAtomically(file, text);
  } catch (error) {
    throw new InputError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

function parseStored(text: string): Stored {
  let data: Partial<Record<keyof Stored, unknown>> | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    throw new InputError('it is not JSON');
  }
  if (typeof data?.version === 'number' && data.version > VERSION)
    throw new InputError(`it has format version ${data.version}, which needs a newer stepcheck`);
  const types = {
    version: 'number',
    semantics: 'string',
    property: 'string',
    stated: 'boolean',
    input: 'string',
    open: 'boolean',
    salt: 'number',
  };
  const isTerm = (entry: Partial<Stored['terms'][number]> | null): boolean =>
    typeof entry?.sort === 'string' && typeof entry.term === 'string';
  const wrong = Object.entries(types).find(([key, type]) => typeof data?.[key as keyof Stored] !== type)?.[0];
  if (wrong || !Array.isArray(data?.terms) || !data.terms.every(isTerm))
    throw new InputError(`its \`${wrong ?? 'terms'}\` is missing or of the wrong type`);
  return data as Stored;
}

function caseOf(language: Language, { property, stated, terms, input, open, salt }: Stored): Case {
  const own = language.properties.find(({ name }) => name === property);
  if (stated && !own) throw new InputError(`the language no longer states \`${property}\``);
  if (!stated && (own || ![...propertyNames(language), ORACLE].includes(property)))
    throw new InputError(`neither stepcheck nor the companion has a property \`${property}\``);
  const sorts = stated
    ? own?.quantified.map(({ sort }) => sort)
    : open
      ? language.sorts.filter(({ name }) => name === terms[0]?.sort)
      : [language.program];
  if (
    sorts?.map(({ name }) => name).join() !== terms.map(({ sort }) => sort).join() ||
    (!stated && terms.length !== 1)
  ) {
    throw new InputError('its terms are not of the sorts that the property speaks of');
  }
  const placed = sorts.map((sort, i) => ({
    sort,
    term: readTerm(language, sourceOf('', terms[i].term), { sort, runtime: open }),
  }));
  return { terms: placed, input, open, salt };
}

/** A file that cannot be replayed, as when the syntax has changed, is left alone and named in a warning. */
export function readSaved(language: Language, warn: (message: string) => void): Saved[] {
  return filesIn(folderOf(language, 'counterexamples'))
    .filter((file) => extname(file) === '.json')
    .flatMap((file) => {
      try {
        const stored = parseStored(readSource(file).text);
        if (stored.semantics !== basename(language.source.file)) {
          if (existsSync(join(dirname(language.source.file), stored.semantics))) return [];
          throw new InputError(`it was saved for ${stored.semantics}, which is no longer there`);
        }
        return [{ file, property: stored.property, stated: stored.stated, source: caseOf(language, stored) }];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warn(`${file} was not replayed: ${error.reason}`);
        return [];
      }
    });
}

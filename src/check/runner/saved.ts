// Saved counterexamples: one JSON file each, in the `counterexamples` folder beside a language's file.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import type { Case } from '../../generate/cases.js';
import type { Language } from '../../core/language.js';
import { readTerm } from '../../syntax/notation.js';
import { causeOf, readSource, sourceOf } from '../../syntax/source.js';
import { hostFor, paths } from '../../core/host.js';
import { InputError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { filesBeside, folderOf } from './folder.js';
import { propertyNames } from '../properties/index.js';
import { ORACLE } from '../properties/oracle.js';

const VERSION = 1;

const STORED = v.object({
  version: v.number(),
  /** The name of the `.sos` file, since a folder may hold several. */
  semantics: v.string(),
  property: v.string(),
  stated: v.boolean(),
  input: v.string(),
  open: v.boolean(),
  salt: v.number(),
  terms: v.array(v.object({ sort: v.string(), term: v.string() })),
});

type Stored = v.InferOutput<typeof STORED>;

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
  const identity = { semantics: paths.basename(language.source.file), property: name, stated, terms, input };
  const stored: Stored = { version: VERSION, ...identity, open, salt };
  const hash = bytesToHex(sha256(utf8ToBytes(JSON.stringify(identity)))).slice(0, 8);
  const text = `${JSON.stringify({ ...stored, explanation: explanation.split('\n') }, null, 2)}\n`;
  return { file: paths.join(folder, `${name.replace(/[^\p{L}\p{N}_'-]/gu, '_')}-${hash}.json`), text };
}

export function writeDraft({ file, text }: Draft): void {
  try {
    hostFor('`save`').writeInto(paths.dirname(file), file, text);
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
  const { success, output, issues } = v.safeParse(STORED, data);
  if (success) return output;
  throw new InputError(`its \`${issues[0].path?.[0].key ?? 'version'}\` is missing or of the wrong type`);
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
    term: readTerm(language, sourceOf('', terms[i].term), {
      sort,
      runtime: open || (stated && i < (own?.open.length ?? 0)),
    }),
  }));
  return { terms: placed, input, open, salt };
}

/** A file that cannot be replayed, as when the syntax has changed, is left alone and named in a warning. */
export function readSaved(language: Language, warn: (message: string) => void): Saved[] {
  return filesBeside(language, 'counterexamples')
    .filter((file) => paths.extname(file) === '.json')
    .flatMap((file) => {
      try {
        const stored = parseStored(readSource(file).text);
        if (stored.semantics !== paths.basename(language.source.file)) {
          if (hostFor(file).exists(paths.join(paths.dirname(language.source.file), stored.semantics))) return [];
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

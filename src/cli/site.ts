// The files of the playground: the bundled page, and the languages of its menu.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readExamples } from '../check/runner/folder.js';
import type { Language } from '../core/language.js';
import type { Example, Site } from '../playground/messages.js';
import { Lines } from '../syntax/lines.js';
import { pathsAfter, skim } from '../syntax/parse/files.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { printTerm } from '../term/print.js';
import { isNode } from '../term/term.js';
import { filesIn, identityOf, readFile, withFile } from '../host/files.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BUNDLE = join(ROOT, 'dist/playground/site');

const TEXTBOOK = {
  stlc: 'simple types',
  records: 'records and subtyping',
  references: 'references',
  'system-f': 'System F',
  curry: 'type inference and big steps',
  featherweight: 'Featherweight Java',
  beta: 'full reduction',
  control: 'control operators',
  threads: 'threads and locks',
  ccs: 'CCS',
};

/** Each is one edit of a textbook language, whose title gives nothing away. */
export const SLIPS: readonly (readonly [language: keyof typeof TEXTBOOK, find: string, put: string])[] = [
  ['stlc', 'Snd(Pair(v, w)) --> w', 'Snd(Pair(v, w)) --> v'],
  ['stlc', ' | Pair(v, E)', ''],
  ['records', 't1 <: s1    s2 <: t2', 's1 <: t1    s2 <: t2'],
  ['curry', 'x != y    g ⊢ Var', 'g ⊢ Var'],
];

function textbook(name: keyof typeof TEXTBOOK): Example {
  const folder = join(ROOT, 'corpora', name);
  const [program] = filesIn(join(folder, 'programs')).filter((file) => extname(file) === `.${name}`);
  const [semantics, text] = [join(folder, `${name}.sos`), program].map((file) => readFile(file).text);
  return { id: name, title: `${name}: ${TEXTBOOK[name]}`, group: 'Textbook', semantics, program: text.trimEnd() };
}

/** `source` with the text of each file that it includes, and without its grammar and companion. `files` gets what it extends. */
function standalone(source: Source, files: Record<string, string>, entered = new Set<string>()): string {
  if (entered.size === entered.add(identityOf(source)).size) return '';
  const [tokens, lines] = [skim(source), source.text.split('\n')];
  const native = tokens.find(({ kind, text }) => kind === 'keyword' && text === 'native');
  if (native) throw new InputError('the playground runs no companion, so it has no native functions', native);
  for (const path of pathsAfter('extends', tokens)) {
    const text = withFile(path, (base) => standalone(base, files, entered));
    // A name of its own, since a textbook language may have the same.
    const name = `base-${Object.keys(files).length}-${basename(path.text)}`;
    files[name] = text;
    lines[path.line - 1] = lines[path.line - 1].replace(new Lines(source).textOf(path), () => JSON.stringify(name));
  }
  for (const path of pathsAfter('include', tokens))
    lines[path.line - 1] = withFile(path, (part) => standalone(part, files, entered));
  for (const { line } of ['grammar', 'companion'].flatMap((keyword) => pathsAfter(keyword, tokens)))
    lines[line - 1] = `# ${lines[line - 1]}`;
  return lines.join('\n');
}

function own(language: Language, files: Record<string, string>): Example {
  const { name, source, written, program: sort } = language;
  const semantics = standalone(source, files);
  const term = readExamples(language).at(0)?.program;
  const program = term === undefined ? '' : written && isNode(term) ? written.print(term, sort) : printTerm(term);
  // Edits are kept under the id, and those of an earlier text must not hide this one.
  return {
    id: `own ${name} ${createHash('sha256').update(semantics).digest('hex').slice(0, 12)}`,
    title: name,
    group: 'Yours',
    semantics,
    program,
  };
}

/** Each file's contents, by its name. */
export function siteFiles(language?: Language): Map<string, Buffer> {
  if (!existsSync(BUNDLE)) throw new InputError('the playground is not built; run `npm run build`');
  const examples = (Object.keys(TEXTBOOK) as (keyof typeof TEXTBOOK)[]).map(textbook);
  const files = Object.fromEntries(examples.map(({ id, semantics }) => [`${id}.sos`, semantics]));
  const slips = SLIPS.map(([name, find, put], i): Example => {
    const sound = textbook(name);
    return {
      ...sound,
      id: `slip-${i + 1}`,
      title: `slip ${i + 1}, in ${name}`,
      group: 'Find the slip',
      semantics: sound.semantics.replace(find, put),
    };
  });
  const site: Site = { examples: [...(language ? [own(language, files)] : []), ...examples, ...slips], files };
  const bundled = readdirSync(BUNDLE).map((name) => [name, readFileSync(join(BUNDLE, name))] as const);
  return new Map([...bundled, ['site.json', Buffer.from(JSON.stringify(site))]]);
}

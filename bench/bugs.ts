// `npm run bench:bugs -- [--seeds N] [--runs N] [--folder DIR]… [NAME…]` prints the tables of docs/bugs.md. A miss or a poor shrink
// sets the status.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Language, check, loadLanguage, parseLanguage } from '../dist/index.js';
import { PATCHES, withPatch } from '../properties/planted/faulty/patches.js';
import { slipsIn } from '../properties/support/slips.js';
import { SLIPS } from '../properties/wasm/slips.js';
import { ROOT, median } from './measure.js';
import { besideRedex } from './redex.js';

interface Fault {
  readonly name: string;
  /** The set that it belongs to, and the language. */
  readonly words: readonly string[];
  readonly fails: string;
  readonly size: number;
  readonly withLanguage: (use: (language: Language) => Promise<void>) => Promise<void>;
}

/** A counterexample may be this much larger than the witness, and one seed in this many may miss. */
const [SLACK, SEEDS_PER_MISS] = [2, 10];
const FAULTY = join(ROOT, 'properties/planted/faulty');
const FOLDERS = ['properties/planted/slips', 'properties/planted/unseen', '../shared/bugs', '../shared/textbook'].map(
  (path) => join(ROOT, path),
);

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function ownFaults(): Fault[] {
  const expected: { file: string; fails: string; size: number }[] = JSON.parse(
    readFileSync(join(FAULTY, 'expected.json'), 'utf8'),
  );
  return [
    ...expected.map(({ file, fails, size }): Fault => ({
      name: basename(file, '.sos'),
      words: ['faulty'],
      fails,
      size,
      withLanguage: async (use) => use(await loadLanguage(join(FAULTY, file))),
    })),
    ...[...PATCHES, ...SLIPS].map((patch): Fault => ({
      ...patch,
      words: [SLIPS.includes(patch) ? 'wasm' : 'patches', patch.language],
      withLanguage: (use) => withPatch(patch, async (file: string) => use(await loadLanguage(file))),
    })),
  ];
}

const faultsIn = (folder: string): Fault[] =>
  slipsIn(folder).map(({ name, file, text, property, size }) => ({
    name,
    words: [basename(folder), basename(file, '.sos')],
    fails: property,
    size,
    withLanguage: (use) => use(parseLanguage(text, file)),
  }));

function options(): { seeds: number; runs?: number; faults: Fault[]; withRedex: boolean; sound: string[] } {
  const { values, positionals } = parseArgs({
    options: {
      seeds: { type: 'string', default: '10' },
      runs: { type: 'string' },
      folder: { type: 'string', multiple: true },
    },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(values.seeds)) refuse('`--seeds` needs a positive whole number');
  const all = values.folder?.flatMap(faultsIn) ?? [...ownFaults(), ...FOLDERS.filter(existsSync).flatMap(faultsIn)];
  const fits = (fault: Fault, word: string): boolean => fault.name.includes(word) || fault.words.includes(word);
  const unknown = positionals.find(
    (word) => !['redex', 'sound'].includes(word) && !all.some((fault) => fits(fault, word)),
  );
  if (unknown) refuse(`no fault matches \`${unknown}\``);
  const faults = all.filter((fault) => positionals.length === 0 || positionals.some((word) => fits(fault, word)));
  const withRedex = positionals.includes('redex') || (positionals.length === 0 && !values.folder);
  const sound = positionals.includes('sound') ? (values.folder ?? FOLDERS.filter(existsSync)) : [];
  return { seeds: Number(values.seeds), runs: values.runs ? Number(values.runs) : undefined, faults, withRedex, sound };
}

const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

async function measure({ name, fails, size }: Fault, language: Language, seeds: number) {
  const [times, sizes]: number[][] = [[], []];
  for (let i = 0; i < seeds; i++) {
    const started = performance.now();
    const report = await check(language, { seed: `s${i}`, runs, only: [fails] });
    times.push((performance.now() - started) / 1000);
    // A failure that the rules alone show has no counterexample, and does not count.
    const { counterexample } = report.properties[0];
    if (counterexample) sizes.push(counterexample.size);
    if (!counterexample || counterexample.size > size + SLACK)
      console.error(`${name}, seed s${i}: ${counterexample?.program ?? 'not found'}`);
  }
  const largest = Math.max(...sizes);
  const [isMissed, isLarger] = [seeds - sizes.length > seeds / SEEDS_PER_MISS, largest > size + SLACK];
  if (isMissed || isLarger) process.exitCode = 1;
  printRow(
    `\`${name}\``,
    language.name,
    `\`${fails}\``,
    `${sizes.length}/${seeds}${isMissed ? ' **missed**' : ''}`,
    median(times).toFixed(2),
    Math.max(...times).toFixed(2),
    `${sizes.length > 0 ? largest : '–'} / ${size}${isLarger ? ' **larger**' : ''}`,
  );
  return { isMissed, isLarger, seconds: median(times) };
}

/** The properties that the slips break must hold of the files without them. */
async function countAlarms(folder: string, seeds: number): Promise<void> {
  const slips = slipsIn(folder);
  for (const file of new Set(slips.map(({ file }) => file))) {
    const only = [...new Set(slips.filter((slip) => slip.file === file).map(({ property }) => property))];
    const [language, alarms] = [await loadLanguage(file), [] as string[]];
    for (let i = 0; i < seeds; i++) {
      const { properties } = await check(language, { seed: `s${i}`, runs, only });
      const failed = properties.find(({ status }) => status === 'failed');
      if (failed) alarms.push(`\n  seed s${i}: ${failed.counterexample?.program ?? failed.reason}`);
    }
    if (alarms.length > 0) process.exitCode = 1;
    console.log(`${basename(file)}: ${alarms.length} of ${seeds} seeds fail${alarms.join('')}`);
  }
}

const { seeds, runs, faults, withRedex, sound } = options();
const HEAD = ['Fault', 'Language', 'Property', 'Found', 'Median s', 'Worst s', 'Largest size / listed'];
if (faults.length > 0) for (const row of [HEAD, HEAD.map(() => '---')]) printRow(...row);
const sets = new Map<string, Awaited<ReturnType<typeof measure>>[]>();
for (const fault of faults) {
  await fault.withLanguage(async (language) => {
    sets.set(fault.words[0], [...(sets.get(fault.words[0]) ?? []), await measure(fault, language, seeds)]);
  });
}
console.log();
for (const [set, results] of sets) {
  const found = results.filter(({ isMissed }) => !isMissed);
  const small = found.filter(({ isLarger }) => !isLarger);
  const seconds = median(results.map(({ seconds }) => seconds)).toFixed(2);
  console.log(
    `${set}: ${found.length} of ${results.length} found, ${small.length} of those small, the median in ${seconds} s`,
  );
}
if (withRedex) {
  const [head, ...rows] = await besideRedex(seeds);
  console.log();
  for (const row of [head, head.map(() => '---'), ...rows]) printRow(...row);
}
for (const folder of sound) await countAlarms(folder, seeds);

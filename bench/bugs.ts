// `npm run bench:bugs -- [--seeds N] [NAME…]` prints the table of docs/bugs.md. A miss or a poor shrink sets the status.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { check, loadLanguage } from '../dist/index.js';
import { PATCHES, type Patch, withPatch } from '../properties/planted/faulty/patches.js';
import { ROOT } from './measure.js';

interface Fault extends Pick<Patch, 'name' | 'fails' | 'size'> {
  readonly language?: string;
  readonly needs?: string;
  readonly withFile: (use: (file: string) => Promise<void>) => Promise<void>;
}

const FOLDER = join(ROOT, 'properties/planted/faulty');
const expected: { file: string; fails: string; size: number }[] = JSON.parse(
  readFileSync(join(FOLDER, 'expected.json'), 'utf8'),
);
const FAULTS: Fault[] = [
  ...expected.map(({ file, ...rest }): Fault => ({
    ...rest,
    name: basename(file, '.sos'),
    withFile: (use) => use(join(FOLDER, file)),
  })),
  ...PATCHES.map((patch): Fault => ({ ...patch, withFile: (use) => withPatch(patch, use) })),
];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function options(): { seeds: number; faults: Fault[] } {
  const { values, positionals } = parseArgs({
    options: { seeds: { type: 'string', default: '20' } },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(values.seeds)) refuse('`--seeds` needs a positive whole number');
  const fits = (fault: Fault, word: string): boolean => fault.name.includes(word) || fault.language === word;
  const unknown = positionals.find((word) => !FAULTS.some((fault) => fits(fault, word)));
  if (unknown) refuse(`no fault matches \`${unknown}\``);
  const faults = FAULTS.filter((fault) => positionals.length === 0 || positionals.some((word) => fits(fault, word)));
  return { seeds: Number(values.seeds), faults };
}

function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

async function measure({ name, fails, needs = '', size }: Fault, file: string, seeds: number): Promise<void> {
  const language = await loadLanguage(file);
  const [times, sizes]: number[][] = [[], []];
  let shown = '';
  for (let i = 0; i < seeds; i++) {
    const started = performance.now();
    const report = await check(language, { seed: `s${i}`, only: [fails] });
    times.push((performance.now() - started) / 1000);
    shown = report.language;
    // A failure that the rules alone show has no counterexample, and does not count.
    const { counterexample } = report.properties[0];
    if (counterexample) sizes.push(counterexample.size);
    if (!counterexample || counterexample.size > size) {
      console.error(`${name}, seed s${i}: ${counterexample?.program ?? 'not found'}`);
      process.exitCode = 1;
    }
  }
  const largest = Math.max(...sizes);
  printRow(
    `\`${name}\``,
    shown,
    `\`${fails}\``,
    needs,
    `${sizes.length}/${seeds}${sizes.length < seeds ? ' **missed**' : ''}`,
    median(times).toFixed(2),
    Math.max(...times).toFixed(2),
    `${sizes.length > 0 ? largest : '–'} / ${size}${largest > size ? ' **larger**' : ''}`,
  );
}

const { seeds, faults } = options();
const HEAD = ['Fault', 'Language', 'Property', 'Needs', 'Found', 'Median s', 'Worst s', 'Largest size / listed'];
printRow(...HEAD);
printRow(...HEAD.map(() => '---'));
for (const fault of faults) await fault.withFile((file) => measure(fault, file, seeds));

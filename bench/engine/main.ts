// Tests the checker as it tests others: changes the engine's source, and reports the changes that `check` does not notice.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual, parseArgs, promisify } from 'node:util';
import seedrandom from 'seedrandom';
import { type Change, changesOf, javascriptWith } from './changes.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TRIAL = fileURLToPath(new URL('trial.js', import.meta.url));
/** A changed engine that takes this many times the processor time of the real one is taken to hang. */
const PATIENCE = 5;

const within = (folder: string, but: RegExp): string[] =>
  readdirSync(join(ROOT, 'src', folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.test.ts') && !but.test(name))
    .map((name) => `${folder}/${name}`)
    .sort();

/** The files that are changed, each with the properties that speak of it. Those that only print or draw are left alone. */
const MACHINES = 'sos-pam,invertibility,pam-am,compiled';
const GRAPHS = 'lifting,abstract-transition,graph-patterns,termination';
const TARGETS = new Map([
  ...['split', 'invert', 'fuse'].map((name) => [`machine/derive/${name}.ts`, MACHINES] as const),
  ...[...within('abstract', /custom/), ...within('cfg', /print|draw|labels/)].map((file) => [file, GRAPHS] as const),
]);

interface Results {
  readonly machines: string[];
  readonly generators: string[];
  readonly edges: string[];
  readonly graphs: unknown[];
}

const NO_CHANGE = 'changes no result';

function kindOfSurvivor(real: Results, changed: Results): string {
  const [before, after] = [new Set(real.edges), new Set(changed.edges)];
  if (!isDeepStrictEqual(real.machines, changed.machines)) return 'changes the text of a machine';
  if (real.edges.some((edge) => !after.has(edge))) return 'takes away an edge';
  if (after.size > before.size) return 'only adds edges';
  if (!isDeepStrictEqual(real.graphs, changed.graphs)) return 'changes only labels, order or blocks';
  return isDeepStrictEqual(real.generators, changed.generators) ? NO_CHANGE : 'changes only the text of a generator';
}

/** A copy of the built package, whose files can be changed. */
function copyOfBuild(): string {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-engine-'));
  for (const name of ['dist', 'corpora', 'package.json'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

const processorTimes = new Map<string, number>();

/** The first call for each stage, which is on the real engine, sets the processor time that later ones get. */
async function tried<Result>(build: string, stage: string, only = ''): Promise<Result> {
  const key = stage + only;
  const allowed = String(PATIENCE * (processorTimes.get(key) ?? Infinity));
  const args = ['--max-old-space-size=1500', TRIAL, build, stage, only, allowed];
  const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: Infinity });
  const { result, used } = JSON.parse(stdout) as { result: Result; used: number };
  if (!processorTimes.has(key)) processorTimes.set(key, used);
  return result;
}

/** What notices the change, or else the kind of survivor that it is. Only one that changes a result gets the long stage. */
async function fateOf(build: string, only: string, real: Results): Promise<{ noticed?: string; survivor?: string }> {
  const noticing = (stage: string): Promise<string | null> =>
    tried<string | null>(build, stage, only).catch((error) => (error.signal === 'SIGKILL' ? 'a hang' : 'a crash'));
  const early = await noticing('first');
  if (early) return { noticed: early };
  const survivor = await tried<Results>(build, 'results').then(
    (changed) => kindOfSurvivor(real, changed),
    () => 'makes a command fail',
  );
  const late = survivor !== NO_CHANGE && (await noticing('second'));
  return late ? { noticed: late } : { survivor };
}

const { values: flags } = parseArgs({
  options: {
    changes: { type: 'string', default: '200' },
    seed: { type: 'string', default: 'engine' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    only: { type: 'string' },
  },
});
const texts = new Map([...TARGETS.keys()].map((file) => [file, readFileSync(join(ROOT, 'src', file), 'utf8')]));
const all = [...texts].flatMap(([file, text]) => changesOf(file, text));
const nameOf = ({ file, line, before, after }: Change): string =>
  `${file}:${line}: \`${before.slice(0, 60)}\` to \`${after.slice(0, 60)}\``;
const chosen = all
  .map((change) => ({ change, rank: seedrandom(flags.seed + nameOf(change))() }))
  .sort((a, b) => a.rank - b.rank)
  .slice(0, Number(flags.changes))
  .map(({ change }) => change)
  .filter((change) => new RegExp(flags.only ?? '').test(nameOf(change)));

const builds = Array.from({ length: Number(flags.jobs) }, copyOfBuild);
const real = await tried<Results>(builds[0], 'results');
for (const build of builds.slice(1))
  cpSync(builds[0], build, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
for (const only of [MACHINES, GRAPHS]) {
  const failures = await Promise.all(['first', 'second'].map((stage) => tried(builds[0], stage, only)));
  if (failures.some(Boolean)) throw new Error(`the real engine fails ${failures.find(Boolean)}`);
}

const [queue, survivors, noticers] = [[...chosen], new Map<string, string[]>(), new Map<string, number>()];
await Promise.all(
  builds.map(async (build) => {
    for (let change = queue.shift(); change; change = queue.shift()) {
      const file = join(build, 'dist', change.file.replace(/ts$/, 'js'));
      const original = readFileSync(file);
      writeFileSync(file, javascriptWith(change, texts.get(change.file) as string));
      const { noticed, survivor = '' } = await fateOf(build, TARGETS.get(change.file) as string, real);
      writeFileSync(file, original);
      console.error(`${nameOf(change)}: ${noticed ? `noticed by ${noticed}` : `SURVIVES, and ${survivor}`}`);
      const by = noticed?.replace(/ on .*/, '');
      if (by) noticers.set(by, (noticers.get(by) ?? 0) + 1);
      else survivors.set(survivor, [...(survivors.get(survivor) ?? []), nameOf(change)]);
    }
    rmSync(build, { recursive: true });
  }),
);

const noticed = [...noticers.values()].reduce((sum, count) => sum + count, 0);
console.log(`${noticed} of ${chosen.length} changes were noticed, out of ${all.length} that could be made`);
for (const [by, count] of [...noticers].sort(([, a], [, b]) => b - a)) console.log(`  ${count} by ${by}`);
for (const [kind, names] of survivors)
  console.log(`\n${names.length} survive, and each ${kind}:\n  ${names.sort().join('\n  ')}`);

// Flow analyses: the ladder on church, the default rung on the ten benchmarks, and the derived analyses on the corpus.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Row, BIN, ROOT, atLeast, node, script } from './measure.js';
import { releasedCommand } from './release.js';

const CORPUS = join(ROOT, '../shared/corpus/scheme');
const LADDER = ['baseline', 'frontier', 'deltas', 'lazy', 'compiled', 'imperative', 'dependencies'];

/** The benchmarks of "Optimizing Abstract Abstract Machines". */
const BENCHMARKS =
  'church.sch mbrotZ.sch lattice.scm earley.sch maze.sch matrix.scm graphs.sch boyer.sch nbody.sch nucleic.sch'.split(
    ' ',
  );

const internal = (path: string): string =>
  `await import(${JSON.stringify(new URL(`../dist/scheme/${path}.js`, import.meta.url).href)})`;

/** The least time of four runs or more in one process, over at least `seconds`, without reading the program. */
function measure(file: string, rung: string, seconds: number): { time: number; states: number; megabytes: number } {
  const { stdout, megabytes } = node(
    script(`
      const [{ kcfa }, { RUNGS }, { lastCalls }, { parseScheme }] = [${['analysis/aam/analysis', 'analysis/aam/rungs', 'analysis/aam/states', 'syntax/expand'].map(internal)}];
      const { readFileSync } = await import('node:fs');
      const program = parseScheme({ file: '', text: readFileSync(${JSON.stringify(join(CORPUS, file))}, 'utf8') });
      let [time, states] = [Infinity, 0];
      for (let i = 0, begun = performance.now(); i < 4 || performance.now() - begun < ${seconds * 1000}; i++) {
        const started = performance.now();
        states = kcfa(program, lastCalls(0), RUNGS[${JSON.stringify(rung)}]).states;
        time = Math.min(time, performance.now() - started);
      }
      console.log(JSON.stringify({ time, states }));`),
  );
  return { ...JSON.parse(stdout), megabytes };
}

const figure = ({ time, states }: ReturnType<typeof measure>): string => `${time.toFixed(1)} ms, ${states} states`;

export function ladder(): Row[] {
  if (!existsSync(CORPUS)) return [{ what: 'The Scheme corpus', figure: 'not there' }];
  const rungs = LADDER.map((rung) => ({ rung, ...measure('church.sch', rung, 3) }));
  const ten = BENCHMARKS.map((file) => ({ file, ...measure(file, 'dependencies', 0) }));
  const total = ten.reduce((sum, { time }) => sum + time, 0);
  const peak = Math.max(...ten.map(({ megabytes }) => megabytes));
  return [
    ...rungs.map((each) => ({ what: `church, \`${each.rung}\``, figure: figure(each) })),
    atLeast('church, `baseline` over `imperative`', rungs[0].time / rungs[LADDER.indexOf('imperative')].time, 100),
    ...ten.map((each) => ({ what: `${each.file}, \`dependencies\``, figure: figure(each) })),
    { what: 'The ten together', figure: `${total.toFixed(1)} ms` },
    { what: 'Peak memory of the ten', figure: `${peak.toFixed(0)} MB`, target: '≤ 1024 MB', met: peak <= 1024 },
  ];
}

/** The files of a language's corpus that run, if it is there. */
function runnable(language: string): string[] {
  const folder = join(CORPUS, '..', language);
  if (!existsSync(folder)) return [];
  const manifest: { file: string; expect: string }[] = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  return manifest
    .filter(({ expect }) => ['output', 'runtime-error'].includes(expect))
    .map(({ file }) => join(folder, file));
}

interface Analysed {
  readonly file: string;
  readonly time: number;
  readonly states: number;
  readonly variables: number;
  readonly singletons: number;
  readonly values: number;
  readonly stuck: number;
  /** The places at which a term that runs begins. */
  readonly places: number;
}

function analysed(library: string, language: string): { found: Analysed[]; megabytes: number } {
  const { stdout, megabytes } = node([
    '--input-type=module',
    '-e',
    `const stepcheck = await import(${JSON.stringify(pathToFileURL(library).href)});
    const [language, found] = [await stepcheck.loadLanguage(${JSON.stringify(language)}), []];
    const countOf = (places) => new Set(places.map(({ line, column }) => line + ':' + column)).size;
    for (const file of ${JSON.stringify(runnable(language))}) {
      const { milliseconds, states, variables, stuck } = await stepcheck.flow({ file }, { language });
      const { graphs } = stepcheck.cfg(language, { file }, { mode: 'compiled' });
      found.push({
        file, time: milliseconds, states, stuck: countOf(stuck), variables: variables.length,
        singletons: variables.filter(({ singleton }) => singleton).length,
        values: variables.flatMap(({ values }) => values).length,
        places: countOf(graphs.flatMap(({ nodes }) => nodes.flatMap(({ span }) => span ?? []))),
      });
    }
    console.log(JSON.stringify(found));`,
  ]);
  return { found: JSON.parse(stdout), megabytes };
}

/** No program of the corpus can get stuck, as Tiger's are well typed and MITScript is `total`. So each such place is a false alarm. */
function precisionOf(found: readonly Analysed[]): Record<string, string> {
  const sum = (key: Exclude<keyof Analysed, 'file'>): number => found.reduce((all, each) => all + each[key], 0);
  const share = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}% (${part} of ${whole})`;
  return {
    'singleton variables': share(sum('singletons'), sum('variables')),
    'values for each variable': (sum('values') / sum('variables')).toFixed(1),
    'places that falsely may get stuck': share(sum('stuck'), sum('places')),
    'programs without such a place': share(found.filter(({ stuck }) => stuck === 0).length, found.length),
    'time for all programs': `${(sum('time') / 1000).toFixed(1)} s`,
  };
}

export function derived(): Row[] {
  return ['tiger', 'mitscript'].flatMap((language): Row[] => {
    if (runnable(language).length === 0) return [{ what: language, figure: 'the corpus is not there' }];
    const [before, now] = [releasedCommand(), BIN].map((command) =>
      analysed(join(command, '../../index.js'), language),
    );
    const [slowest] = now.found.toSorted((a, b) => b.time - a.time);
    return [
      ...Object.entries(precisionOf(now.found)).map(([what, figure]) => ({
        what: `${language}, ${what}`,
        figure: `${figure}; first release: ${precisionOf(before.found)[what]}`,
      })),
      {
        what: `${language}, the slowest: ${basename(slowest.file)}`,
        figure: `${slowest.time} ms, ${slowest.states} states`,
      },
      { what: `${language}, peak memory`, figure: `${now.megabytes.toFixed(0)} MB` },
    ];
  });
}

/** The pushdown analysis with its default settings, on each Scheme program that it accepts. */
export function pushdown(): Row[] {
  if (!existsSync(CORPUS)) return [{ what: 'The Scheme corpus', figure: 'not there' }];
  const files = readdirSync(CORPUS, { recursive: true, encoding: 'utf8' }).filter((file) => /\.(scm|sch)$/.test(file));
  const { stdout } = node(
    script(`const found = [];
      for (const file of ${JSON.stringify(files)}) {
        try {
          const { milliseconds, widened } = await stepcheck.flow({ file: ${JSON.stringify(CORPUS)} + '/' + file }, { analysis: 'pushdown' });
          found.push({ file, milliseconds, widened });
        } catch (error) {
          if (!(error instanceof stepcheck.InputError)) throw error;
        }
      }
      console.log(JSON.stringify(found));`),
  );
  const found: { file: string; milliseconds: number; widened?: true }[] = JSON.parse(stdout);
  const [slowest] = found.toSorted((a, b) => b.milliseconds - a.milliseconds);
  return [
    { what: 'Programs that it accepts, all of which end', figure: `${found.length} of ${files.length}` },
    { what: 'Those that are widened', figure: `${found.filter(({ widened }) => widened).length}` },
    { what: `The slowest: ${slowest.file}`, figure: `${(slowest.milliseconds / 1000).toFixed(1)} s` },
  ];
}

// Flow analyses: the ladder on church, the default rung on the ten benchmarks, and the derived analyses on the corpus.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Row, ROOT, atLeast, node, script } from './measure.js';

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

export function derived(): Row[] {
  return ['tiger', 'mitscript'].flatMap((language): Row[] => {
    const folder = join(CORPUS, '..', language);
    if (!existsSync(folder)) return [{ what: language, figure: 'the corpus is not there' }];
    const manifest: { file: string; expect: string }[] = JSON.parse(
      readFileSync(join(folder, 'manifest.json'), 'utf8'),
    );
    const files = manifest.filter(({ expect }) => ['output', 'runtime-error'].includes(expect)).map(({ file }) => file);
    const { stdout, megabytes } = node(
      script(`
        const [language, found] = [await stepcheck.loadLanguage(${JSON.stringify(language)}), []];
        for (const file of ${JSON.stringify(files)}) {
          const { milliseconds, states } = await stepcheck.flow({ file: ${JSON.stringify(folder)} + '/' + file }, { language });
          found.push({ file, time: milliseconds, states });
        }
        console.log(JSON.stringify(found));`),
    );
    const found: { file: string; time: number; states: number }[] = JSON.parse(stdout);
    found.sort((a, b) => b.time - a.time);
    const total = found.reduce((sum, { time }) => sum + time, 0);
    return [
      { what: `${language}, all ${files.length} programs`, figure: `${total} ms, ${megabytes.toFixed(0)} MB` },
      { what: `${language}, the median program`, figure: `${found[found.length >> 1].time} ms` },
      ...found.slice(0, 2).map(({ file, time, states }) => ({ what: file, figure: `${time} ms, ${states} states` })),
    ];
  });
}

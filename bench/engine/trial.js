// Tries one build of the engine, in a process of its own: node trial.js BUILD STAGE PROPERTY,… MICROSECONDS
// It prints JSON: what the check noticed first, or for the stage `results`, all that the engine gives for some programs.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';

const [build, stage, only, allowed] = process.argv.slice(2);
// Processor time is limited, since by the clock a busy machine would look like a hang.
new Worker(
  `setInterval(() => process.cpuUsage().user > ${Number(allowed)} && process.kill(process.pid, 'SIGKILL'), 500)`,
  { eval: true },
).unref();

const load = (file) => import(pathToFileURL(join(build, 'dist', file)).href);
const { cfg, derive, loadLanguage } = await load('index.js');
const { Batch } = await load('check/runner/batch.js');
const { streamsFor } = await load('check/runner/streams.js');
const { subjectOf } = await load('check/subject.js');
const { machinesOf } = await load('machine/machines.js');
const { printTerm } = await load('term/print.js');

const SEED = 'engine';
/** The languages of each stage, with how many programs each gets. */
const STAGES = {
  first: { lambda: 40, jumps: 40, imp: 25 },
  second: { closures: 100, lambda: 300, jumps: 250, tiger: 80, mitscript: 60, imp: 100, typed: 40, cps: 40 },
};
const PROGRAMS_COMPARED = 12;

/** The check is left at its first fault, which there is no need to shrink. */
async function firstFailure(name, runs) {
  const batch = new Batch(subjectOf(machinesOf(await loadLanguage(name))), {
    seed: SEED,
    runs,
    only: only.split(','),
  });
  for (const pause of batch.work()) if (pause === 'shrinking') break;
  const failed = batch.finish().report.properties.find(({ status }) => status === 'failed');
  return failed && `${failed.name} on ${name}`;
}

/** They are drawn once, by the build as it is. */
function programsOf(language) {
  const file = join(build, `${language.name}.json`);
  if (!existsSync(file)) {
    const streams = streamsFor(machinesOf(language), SEED);
    const texts = Array.from({ length: PROGRAMS_COMPARED }, (_, i) =>
      printTerm(streams.program(7 * i + 5).terms[0].term),
    );
    writeFileSync(file, JSON.stringify(texts));
  }
  return JSON.parse(readFileSync(file, 'utf8'));
}

function attempt(make) {
  try {
    return make();
  } catch (error) {
    return error.message;
  }
}

async function results() {
  const all = { machines: [], generators: [], edges: [], graphs: [] };
  for (const name of Object.keys(STAGES.second)) {
    const language = await loadLanguage(name);
    all.machines.push(...['pam', 'am'].map((stage) => derive(language, { stage })));
    all.generators.push(attempt(() => derive(language, { stage: 'generator' })));
    const plans = ['interpreted', 'compiled'].flatMap((mode) =>
      ['expression', 'statement', 'block'].map((level) => ({ mode, level })),
    );
    if (name === 'imp') plans.push({ track: ['x', 'y'] });
    for (const [i, program] of programsOf(language).entries()) {
      for (const plan of plans) {
        const { graphs } = cfg(language, program, plan);
        const where = `${name} ${i} ${JSON.stringify(plan)}`;
        const at = ({ kind, span }) => `${kind}@${span?.column}`;
        all.graphs.push(graphs);
        if (plan.level !== 'block')
          all.edges.push(
            ...graphs.flatMap(({ nodes, edges }) =>
              edges.map(({ from, to }) => `${where} ${at(nodes[from])} ${at(nodes[to])}`),
            ),
          );
      }
    }
  }
  return all;
}

async function noticed() {
  for (const [name, runs] of Object.entries(STAGES[stage])) {
    const failure = await firstFailure(name, runs);
    if (failure) return failure;
  }
  return null;
}

const result = await (stage === 'results' ? results() : noticed());
process.stdout.write(JSON.stringify({ result, used: process.cpuUsage().user }));

// Tests a bundled language on other people's programs, which lie beside the repository with a manifest.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/corpora.js';
import { LEVELS, MODES } from '../../src/cfg/graph/graph.js';
import { derivedFor } from '../../src/cfg/derived.js';
import { CompiledFollower, edgesOf } from '../../src/check/graphs/compiled-follower.js';
import { followRun } from '../../src/check/graphs/follow.js';
import { GraphFollower } from '../../src/check/graphs/graph-follower.js';
import { ProgramGraphs } from '../../src/check/program-graphs.js';
import { main } from '../../src/cli/main.js';
import { analyse } from '../../src/analysis/flow/derived/analysis.js';
import { snippedSpace } from '../../src/analysis/flow/derived/snips.js';
import { cfg, loadLanguage, run } from '../../src/index.js';
import { newWorld } from '../../src/core/world.js';
import { opened } from '../../src/api/language.js';
import { readProgram } from '../../src/api/program.js';
import { advance } from '../../src/machine/run/am.js';
import { machinesOf } from '../../src/machine/machines.js';
import { startConfig } from '../../src/core/sos.js';
import { EMPTY } from '../../src/machine/state.js';
import { printTerm } from '../../src/term/print.js';

const HEAVY = process.env.STEPCHECK_HEAVY === '1';
/** The SOS and the PAM run the programs that take fewer steps than this on the AM. */
const FEW_STEPS = 100_000;
/** How many steps of a run are followed through its graphs. */
const FOLLOWED_STEPS = 100_000;

/** And how many are searched for calls. */
const CALL_STEPS = 2_000_000;

const readIfAny = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : '');

/** The states of a run on the AM, each made when it is asked for. */
function* statesOf(machines, term, input, maxSteps) {
  let state = { ...startConfig(machines.language, term, newWorld(input)), stack: EMPTY };
  yield { state };
  for (let steps = 0; steps < maxSteps;) {
    const moves = advance(machines.am, state);
    if (moves.length === 0) return;
    yield* moves;
    steps += moves.length;
    state = moves.at(-1).state;
  }
}

function expectRunInGraphs(language, { file, input }, mode, level, maxSteps) {
  const machines = machinesOf(opened(language));
  const { term } = readProgram(machines.language, { file });
  const view = derivedFor(machines, level);
  const graphs = new ProgramGraphs(view, term);
  for (const { graph, fragment } of graphs.units) expect(graph.complete && fragment !== undefined).toBe(true);
  const edgesIn = new Map(graphs.units.map(({ fragment }) => [fragment, edgesOf(view.compile(fragment))]));
  const lost = followRun(machines.language, statesOf(machines, term, input, maxSteps), graphs, ({ graph, fragment }) =>
    mode === 'interpreted' ? new GraphFollower(graph) : new CompiledFollower(fragment, edgesIn.get(fragment)),
  );
  expect(lost && `step ${lost.step}, by ${lost.rule?.name}, to ${printTerm(lost.state.term)}`).toBeUndefined();
}

/** Both languages call a function by a rule named `enter`, which puts its body last in a term at the call's position. */
function expectCallsInGraph(language, { file, input }) {
  const machines = machinesOf(opened(language));
  const { term } = readProgram(machines.language, { file });
  const [space, snips] = snippedSpace(machines);
  const { calls } = analyse(space, term, { snips, k: 0, pushdown: false });
  const entering = new Set(machines.am.rules.filter(({ origins }) => origins.at(-1).name === 'enter'));
  expect(entering.size).toBeGreaterThan(0);
  for (const { rule, state } of statesOf(machines, term, input, HEAVY ? Infinity : CALL_STEPS)) {
    const { at, args } = state.term;
    if (entering.has(rule) && !calls.get(at)?.has(args.at(-1)))
      expect.fail(`the call at ${at.line}:${at.column} is missing`);
  }
}

/** Which statement can follow which, whether by an edge or within a block. */
function successions({ nodes, edges }) {
  const parts = nodes.map(({ members, span, label }) => (members ?? [span ?? label]).map((at) => JSON.stringify(at)));
  return new Set([
    ...parts.flatMap((members) => members.slice(1).map((member, i) => `${members[i]} ${member}`)),
    ...edges.map(({ from, to }) => `${parts[from].at(-1)} ${parts[to][0]}`),
  ]);
}

async function expectSyntaxError(name, file) {
  let [out, err] = ['', ''];
  const terminal = { out: (text) => (out += text), err: (text) => (err += text), read: () => undefined, color: false };
  expect(await main(['run', name, file], terminal)).toBe(2);
  expect(out).toBe('');
  expect(err.replace(file, 'FILE')).toMatch(/^error: FILE:\d+:\d+: \S/);
}

/**
 * Declares the tests of the bundled language `name` on the corpus of that name.
 *
 * - `levels`: the levels at which graphs are built and runs are followed.
 * - `comparable(output, entry)`: what counts of an output, be it the expected or the actual one.
 * - `followedSteps`: how far a run is followed.
 */
export async function describeCorpus(name, options = {}) {
  const { levels = LEVELS, comparable = (output) => output, followedSteps = FOLLOWED_STEPS } = options;
  const folder = join(ROOT, '../shared/corpus', name);
  const manifest = join(folder, 'manifest.json');
  if (!existsSync(manifest)) return test.skip(`${name}: there is no corpus in ${folder}`);
  const language = await loadLanguage(name);

  for (const entry of JSON.parse(readFileSync(manifest, 'utf8'))) {
    const file = join(folder, entry.file);
    const [input, expected] = ['.in', '.out'].map((extension) => readIfAny(file.replace(/\.\w+$/, extension)));
    const runs = entry.expect !== 'parses' && (HEAVY || !entry.heavy);

    describe(entry.file, () => {
      if (entry.expect === 'syntax-error') return void test('is a syntax error', () => expectSyntaxError(name, file));

      if (entry.expect !== 'parses') {
        let result;
        const onAm = () => (result ??= run(language, { file }, { input }));

        test.runIf(runs)(`gives its ${entry.expect} on the AM`, () => {
          expect(comparable(onAm().output, entry)).toBe(comparable(expected, entry));
          expect(onAm().status).toBe(entry.expect === 'output' ? 'value' : 'signal');
        });

        test('makes only calls that 0CFA finds', () => expectCallsInGraph(language, { file, input }));

        test.runIf(runs).for(['sos', 'pam'])('does the same on the %s', (machine, { skip }) => {
          const { steps, ...ending } = onAm();
          if (steps >= FEW_STEPS) skip(`${steps} steps`);
          expect(run(language, { file }, { input, machine })).toMatchObject(ending);
        });
      }

      for (const mode of MODES) {
        test.for(levels)(`has ${mode} graphs at the %s level${runs ? ', which its run follows' : ''}`, (level) => {
          const { graphs } = cfg(language, { file }, { mode, level });
          expect(graphs[0].name).toBe('main');
          for (const { nodes } of graphs) expect(nodes.length).toBeGreaterThan(1);
          if (level === 'block') {
            // Blocks only merge statements, so they have a run's path if they have the same successions.
            const statements = cfg(language, { file }, { mode, level: 'statement' }).graphs;
            expect(graphs.map(successions)).toEqual(statements.map(successions));
            if (levels.includes('statement')) return;
          }
          const abstraction = level === 'expression' ? level : 'statement';
          if (runs) expectRunInGraphs(language, { file, input }, mode, abstraction, followedSteps);
        });
      }
    });
  }
}

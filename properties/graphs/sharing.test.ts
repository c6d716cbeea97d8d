// Graphs of long programs are made from tables, which must give what working each step and each node out anew does.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadLanguage, opened } from '../../src/api/language.js';
import { readProgram } from '../../src/api/program.js';
import { derivedFor } from '../../src/cfg/derived.js';
import { interpretedGraph, programStart } from '../../src/cfg/graph/interpreted.js';
import { instantiate } from '../../src/cfg/patterns/fragment.js';
import { Instantiation } from '../../src/cfg/patterns/instance.js';
import { cfg, programs } from '../../src/index.js';
import { machinesOf } from '../../src/machine/machines.js';
import { stateParts } from '../../src/machine/state.js';
import { jsonPieces } from '../../src/report/graph-json.js';
import { Interner } from '../../src/term/intern.js';

describe.each(['imp', 'jumps', 'lambda', 'records', 'mitscript'])('in %s', async (name) => {
  const language = await loadLanguage(name);
  const texts = fc.sample(programs(language), { seed: 1, numRuns: 40 }).map(({ term }) => term);
  const terms = texts.map((text) => readProgram(opened(language), text).term);
  const levels = ['expression', 'statement'].map((level) => derivedFor(machinesOf(opened(language)), level));

  test('a step from the table is the step of the rules', () => {
    const interner = new Interner();
    const keysOf = (steps) =>
      steps.map(({ rule, state }) => [rule?.name, ...stateParts(state).map((part) => interner.of(part))]);
    for (const { transitions } of levels) {
      const states = terms.flatMap(
        (term) => interpretedGraph(transitions, programStart(transitions, term), 1000).states,
      );
      expect(states.length).toBeGreaterThan(100);
      expect(states.map((state) => keysOf(transitions.after(state)))).toEqual(
        states.map((state) => keysOf(transitions.from(state))),
      );
    }
  });

  test('a shared instance of a pattern is that of the node itself', () => {
    const outlineOf = ({ points }) =>
      points.map(({ child, edges }) => [child, edges.map(({ to }) => points.indexOf(to))]);
    const placesOf = (some) => some.map(({ at }) => at.column);
    for (const { transitions, patterns } of levels) {
      const instantiation = new Instantiation(transitions, patterns);
      for (const fragments of terms.map((term) => instantiate(transitions, patterns, term))) {
        for (const { term, flow, children, bodies } of fragments.values()) {
          const own = instantiation.at(term, (child) => fragments.get(child)?.flow);
          expect([outlineOf(flow), children.map((child) => child?.order), placesOf(bodies)]).toEqual([
            outlineOf(own.flow),
            own.children.map((child) => fragments.get(child)?.order),
            placesOf(own.bodies),
          ]);
        }
      }
    }
  });

  test('the pieces of JSON make the whole', () => {
    for (const graphs of [[], ...texts.map((text) => cfg(language, text).graphs)])
      expect([...jsonPieces(graphs)].join('')).toBe(`${JSON.stringify({ graphs }, null, 2)}\n`);
  });
});

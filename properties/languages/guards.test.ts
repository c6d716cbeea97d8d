// A premise with many solutions, on each machine.
import { expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { subjectOf } from '../../src/check/subject.js';
import { newWorld } from '../../src/core/world.js';
import { languageFrom } from '../../src/lower/load.js';
import { printRule } from '../../src/machine/explain/print.js';
import { machinesOf } from '../../src/machine/machines.js';
import { MACHINE_NAMES, runMachine } from '../../src/machine/run/run.js';
import { startConfig } from '../../src/core/sos.js';
import { EMPTY } from '../../src/machine/state.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { printTerm } from '../../src/term/print.js';

const language = languageFrom(
  sourceOf(
    'pick.sos',
    `language pick
    syntax E ::= Pick(List(Int)) | First(List(Int)) | Neg(E) | value Num(Int)
    function positive(List(Int)): Int
      positive(ns) = n where [.._, n, .._] = ns, less(0, n)
      positive(_) = 0
    rule pick
      [.._, n, .._] = ns
      print(show(n))
      less(0, n)
      ---
      Pick(ns) --> Num(n)
    rule first
      First(ns) --> Num(positive(ns))
    rule neg-step
      e --> e'
      ---
      Neg(e) --> Neg(e')
    rule neg
      Neg(Num(n)) --> Num(neg(n))
    property may-pick
      Pick([_, n, .._]) = e
      less(0, n)
      ---
      e -->* Num(n)`,
  ),
);
const machines = machinesOf(language);
const termOf = (text) => readTerm(language, sourceOf('', text));

test.each([machines, machines.reference])('a rule has a step for each solution', ({ sos, pam, am }) => {
  const shown = ({ term, world }) => `${printTerm(term)} ${world.output}`;
  const start = { ...startConfig(language, termOf('Pick([-1, 2, 3])'), newWorld()), stack: EMPTY };
  const expected = ['Num(2) 2', 'Num(3) 3'];
  expect(sos.steps(start).map(({ config }) => shown(config))).toEqual(expected);
  expect(pam.paths(start).map((path) => shown(path.at(-1).state))).toEqual(expected);
  expect(am.moves(start).map(({ state }) => shown(state))).toEqual(expected);
});

test.each([machines, machines.reference])('a clause takes the first solution that gets through', ({ sos }) => {
  const resultOf = (text) => printTerm(sos.steps(startConfig(language, termOf(text), newWorld()))[0].config.term);
  expect(['First([-1, 2, 3])', 'First([-1])'].map(resultOf)).toEqual(['Num(2)', 'Num(0)']);
});

test.each(MACHINE_NAMES)('on the %s, a solution that fails prints nothing', (machine) => {
  let output = '';
  const { config } = runMachine(machines, machine, termOf('Neg(Pick([-1, 2, 3]))'), newWorld(), {
    write: (text) => (output += text),
  });
  expect([printTerm(config.term), output]).toEqual(['Num(-2)', '2']);
});

test('it is printed in its own form', () => {
  expect(printRule(language, language.rules[0])).toContain('let [.._, n, ..x] = items');
});

test('the theorems hold, and the flow analysis is refused by name', () => {
  const { properties } = checkSubject(subjectOf(machines), { seed: 'a', runs: 100 });
  const named = (status) => properties.filter((result) => result.status === status).map(({ name }) => name);
  expect(named('failed')).toEqual(['determinism']);
  expect(named('passed')).toEqual(
    expect.arrayContaining(['sos-pam', 'pam-am', 'lifting', 'graph-patterns', 'compiled', 'may-pick']),
  );
  expect(properties.find(({ name }) => name === 'flow-simulation').reason).toMatch(/has no flow analysis/);
});

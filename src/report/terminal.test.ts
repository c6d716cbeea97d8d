import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { formatCounterexample, formatCoverage, formatReport } from './terminal.js';

const go = { name: 'go', file: 'l.sos', line: 3 };
const counterexample = {
  program: 'Go',
  size: 1,
  input: '0\n',
  rules: ['go'],
  locations: [go],
  step: 2,
  explanation: 'wrong',
  replay: 'again',
};
const none = { cases: 0, exercised: 0 };
const report = {
  language: 'l',
  seed: 's',
  ok: false,
  programs: { generated: 10, value: 4, signal: 3, stuck: 2, limit: 1, medianSteps: 7 },
  properties: [
    { name: 'a', status: 'passed', cases: 10, exercised: 8 },
    { name: 'bb', status: 'failed', cases: 3, exercised: 2, counterexample },
    { name: 'c', status: 'skipped', ...none, reason: 'no machine\ndetails' },
    { name: 'd', status: 'skipped', ...none, reason: 'no machine\ndetails' },
    { name: 'e', status: 'skipped', ...none, reason: 'no examples' },
    { name: 'f', status: 'vacuous', cases: 10, exercised: 0 },
    { name: 'g', status: 'failed', ...none, reason: 'no rule' },
  ],
  rules: [
    { ...go, fired: 120 },
    { name: 'never', file: 'l.sos', line: 5, fired: 0 },
  ],
};

test('a report shows each status, then the failures, then the totals', () => {
  expect(formatReport(report)).toBe(`l, seed s
  ✓ a   passed, 8 of 10 cases met its hypothesis
  ✗ bb  failed, 2 of 3 cases met its hypothesis
  - c   skipped: no machine
  - d   skipped: for the same reason
  - e   skipped: no examples
  ? f   vacuous: none of 10 cases met its hypothesis
  ✗ g   failed, 0 of 0 cases met its hypothesis

bb failed:
  wrong

  program: Go  (size 1)
  input:   "0\\n"
  rules:   go (l.sos:3)
  at step: 2
  replay:  again

g failed:
  no rule

Programs: 10 generated; 4 gave a value, 3 a signal, 2 stuck, 1 cut off; median 7 steps
Rules:    1 of 2 fired; least often go (120)
Verdict:  1 passed, 2 failed, 3 skipped, 1 vacuous`);
});

test('colour changes nothing else', () => {
  expect(formatReport(report, true)).toContain('\u001b[31m✗');
  expect(stripVTControlCharacters(formatReport(report, true))).toBe(formatReport(report));
});

test('a very long line is cut', () => {
  const properties = [{ name: 'a', status: 'failed', ...none, reason: 'x'.repeat(5000) }];
  expect(formatReport({ ...report, properties })).toContain(`\n  ${'x'.repeat(600)}…\n`);
});

test('a counterexample leaves out the facts that it lacks', () => {
  expect(
    formatCounterexample({ ...counterexample, input: '', locations: [], step: undefined, file: 'saved.json' }),
  ).toBe('wrong\n\nprogram: Go  (size 1)\nfile:    saved.json\nreplay:  again');
});

test('coverage has a line for each rule, fired or not', () => {
  expect(formatCoverage(report)).toBe('      120  go     l.sos:3\n        0  never  l.sos:5\n');
});

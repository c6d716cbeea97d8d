import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { formatCounterexample, formatCoverage, formatSummary, formatVerdict } from './terminal.js';

const formatReport = (report, color) => `${formatSummary(report, color)}\n${formatVerdict(report, color)}`;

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
    { name: 'determinism', status: 'failed', cases: 3, exercised: 2, counterexample },
    {
      name: 'progress',
      status: 'passed',
      cases: 10,
      exercised: 8,
      coverage: { rules: { go: 9, never: 0 }, clauses: {} },
    },
    { name: 'pam-am', status: 'skipped', ...none, reason: 'no machine\ndetails' },
    { name: 'lifting', status: 'skipped', ...none, reason: 'no machine\ndetails' },
    { name: 'compiled', status: 'undecided', cases: 13, exercised: 1, discarded: 0, undecided: 12, limit: 'too long' },
    { name: 'g', status: 'failed', ...none, reason: 'no rule' },
    { name: 'f', status: 'vacuous', cases: 10, exercised: 0 },
  ],
  rules: [
    { ...go, fired: 120 },
    { name: 'never', file: 'l.sos', line: 5, fired: 0 },
  ],
};

test('a report shows the groups, each reason once, and last the failures', () => {
  expect(formatReport(report)).toBe(`l, seed s
The language
  ? f            0 held  10 discarded                vacuous: no case met the premises
  ✗ g            0 held                              failed
Assumptions
  ✓ progress     8 held   2 discarded                never reached rule never
  ✗ determinism  1 held   1 discarded                failed
Theorems
  - pam-am, lifting  skipped
stepcheck itself
  ~ compiled     1 held                12 undecided  mostly undecided

Skipped:  no machine (pam-am, lifting)
Limit:    too long (compiled)
Programs: 10 generated; 4 gave a value, 3 a signal, 2 stuck, 1 cut off; median 7 steps
Rules:    1 of 2 fired; least often go (120)

determinism failed:
  wrong

  program: Go  (size 1)
  input:   "0\\n"
  rules:   go (l.sos:3)
  at step: 2
  replay:  again

g failed:
  no rule

Verdict:  1 passed, 1 undecided, 1 vacuous, 2 skipped, 2 failed`);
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

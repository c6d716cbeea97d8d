// Where a planted fault makes two machines part, the counterexample's trace has both.
import { expect, test } from 'vitest';
import { Pam } from '../../src/machine/run/pam.js';
import { RuleTable } from '../../src/machine/rule.js';
import { altering, resultOf, subjectFrom } from '../support/subjects.js';

const tiny = subjectFrom('language tiny\nsyntax S ::= Seq(S, S) | value Skip\nrule seq\n  Seq(Skip, s) --> s');
const { pam, am } = tiny.machines;
const withoutSeq = ({ rules }) => altering(rules, 'seq', () => undefined);
const START = { state: 'Seq(Skip, Skip)', rules: [] };
const DONE = 'Skip';

function traceWith(parts, property) {
  return resultOf({ ...tiny, machines: { ...tiny.machines, ...parts } }, property).counterexample.trace;
}

test('sos-pam', () => {
  expect(traceWith({ pam: new Pam(withoutSeq(pam)) }, 'sos-pam')).toEqual({
    name: 'SOS',
    omitted: 0,
    states: [START],
    branches: [
      { name: 'SOS', states: [{ state: DONE, rules: ['seq'] }] },
      { name: 'PAM', states: [], ending: 'stuck' },
    ],
  });
});

test('pam-am', () => {
  expect(traceWith({ am: new RuleTable(withoutSeq(am)) }, 'pam-am')).toMatchObject({
    states: [START],
    branches: [
      { name: 'PAM', states: [{ state: DONE, rules: ['seq'] }] },
      { name: 'fused machine', states: [], ending: 'stuck' },
    ],
  });
});

test('compiled', () => {
  expect(traceWith({ pam: new Pam(withoutSeq(pam)) }, 'compiled')).toMatchObject({
    states: [START],
    branches: [
      { name: 'reference PAM', states: [{ state: `${DONE} by seq` }] },
      { name: 'compiled PAM', states: [{ state: 'no step' }] },
    ],
  });
});

// Sound semantics that use the format in ways that the bundled ones do not. A failure here is a false alarm.
import { expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { subjectAt } from '../support/subjects.js';

function statuses(name, runs) {
  const { properties } = checkSubject(subjectAt(`properties/languages/unusual/${name}.sos`), { seed: 'unusual', runs });
  return properties.filter(({ name, status }) => name !== 'examples' && status !== 'passed');
}

test.each(['lists', 'walks', 'by-name', 'stored'])('%s passes every theorem', (name) => {
  const usesSubst = ({ reason }) => reason?.includes('with `subst`');
  expect(statuses(name, 200).filter((result) => name !== 'by-name' || !usesSubst(result))).toEqual([]);
});

test('an infinite pattern skips the theorems that need a finite one, and shows how it grows', () => {
  const reason = expect.stringMatching(/pattern of `Loop` is infinite[^]*\[Scope\(□\)\] ∘ \[Scope\(□\)\]/);
  // Most of its programs grow for ever, and so leave the other theorems undecided.
  expect(statuses('growing', 15).filter(({ status }) => status !== 'undecided')).toMatchObject([
    { name: 'graph-patterns', status: 'skipped', reason },
    { name: 'termination', status: 'skipped', reason },
  ]);
});

import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { bundled, edited, local, wholeStlc } from './support.js';

const MACHINES = ['determinism', 'progress', 'invertibility', 'sos-pam', 'pam-am', 'compiled'];
const GRAPHS = ['lifting', 'abstract-transition', 'graph-patterns', 'termination'];

test.each([
  ['frames in lists', () => edited(local('calls')), [...MACHINES, ...GRAPHS]],
  ['stlc with whole-program rules', wholeStlc, [...MACHINES, ...GRAPHS]],
  ['control', () => edited(bundled('control')), MACHINES],
  ['whole-program rules over several sorts', () => edited(local('mixed')), MACHINES],
  ['a notion of reduction', () => edited(local('notion')), MACHINES],
])('the theorems hold of %s', async (_, language, only) => {
  const { properties } = await check(language(), { seed: 'contexts', runs: 150, only });
  expect(Object.fromEntries(properties.map(({ name, status }) => [name, status]))).toEqual(
    Object.fromEntries(only.map((name) => [name, 'passed'])),
  );
});

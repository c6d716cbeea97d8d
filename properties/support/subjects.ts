import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { subjectOf } from '../../src/check/subject.js';
import '../../src/index.js'; // For the companions that import `stepcheck`.
import { languageFrom } from '../../src/lower/load.js';
import { sourceOf } from '../../src/syntax/source.js';
import { machinesOf } from '../../src/machine/machines.js';
import { ROOT } from './corpora.js';

export function subjectFrom(text, file = 'test.sos') {
  return subjectOf(machinesOf(languageFrom(sourceOf(file, text))));
}

/** What is derived from a file of this repository, without the examples and counterexamples beside it. */
export function subjectAt(path) {
  return subjectFrom(readFileSync(join(ROOT, path), 'utf8'), path);
}

export const bundled = (name) => subjectAt(`corpora/${name}/${name}.sos`);

export function resultOf(subject, property, runs = 600) {
  return checkSubject(subject, { seed: 'planted', runs, only: [property] }).properties[0];
}

export function expectHolds(subject, property) {
  const { status, exercised } = resultOf(subject, property, 30);
  expect(status).toBe('passed');
  expect(exercised).toBeGreaterThan(0);
}

/** The fault must be caught by what the property compares, and not by a crash on the way there. */
export function expectCaught(subject, property, explanation) {
  const { status, counterexample } = resultOf(subject, property, 2000);
  expect(status).toBe('failed');
  expect(counterexample.explanation).toMatch(explanation);
  expect(counterexample.size).toBeLessThanOrEqual(12);
  return counterexample;
}

/** `rules` with the one called `name` changed, or dropped if `change` gives nothing. */
export function altering(rules, name, change) {
  expect(rules.map((rule) => rule.name)).toContain(name);
  return rules.flatMap((rule) => (rule.name === name ? (change(rule) ?? []) : rule));
}

/** A language of sums, with `more.syntax` and `more.rules`. */
export const sums = (more) =>
  subjectFrom(`
    language sums
    values v
    rule left
      a --> a'
      ---
      Add(a, b) --> Add(a', b)
    rule right
      b --> b'
      ---
      Add(v, b) --> Add(v, b')
    rule add
      Add(Num(m), Num(n)) --> Num(add(m, n))
    ${more.rules ?? ''}
    syntax Exp ::= Add(Exp, Exp) | value Num(Int) ${more.syntax ?? ''}
  `);

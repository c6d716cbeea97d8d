// Semantics with one fault each. expected.json names the property that must fail, and a smallest witness.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { expectCaught, resultOf, sums } from '../support/subjects.js';

const FOLDER = join(ROOT, 'properties/planted/faulty');
const expected = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));

test.each(expected)('$file fails $fails', async ({ file, fails, size }) => {
  const language = await loadLanguage(join(FOLDER, file));
  const { ok, properties } = await check(language, { seed: 'one', only: [fails] });
  expect(ok).toBe(false);
  expect(properties[0].counterexample.size).toBeLessThanOrEqual(size);
});

test('a counterexample is called the smallest only if every smaller program was tried', async () => {
  const found = async (file, property) =>
    (await check(await loadLanguage(join(FOLDER, file)), { seed: 'one', only: [property] })).properties[0]
      .counterexample;
  expect(await found('side-condition-dropped.sos', 'determinism')).toMatchObject({ size: 4, smallest: true });
  expect(await found('environment-leaks.sos', 'invertibility')).not.toHaveProperty('smallest');
});

describe('progress', () => {
  test('fails on the rules alone when no program can show it', () => {
    expect(resultOf(sums({ syntax: '| runtime Ghost' }), 'progress')).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(/`Ghost`/),
    });
  });

  test('only counts a run-time type error, unless the language is total', () => {
    expect(resultOf(sums({ syntax: '| value Yes' }), 'progress').status).toBe('passed');
    expect(expectCaught(sums({ syntax: '| value Yes', rules: 'total' }), 'progress', /`total`/).size).toBe(3);
  });
});

describe('where the theorems need more than the paper says', () => {
  test('a congruence rule that takes only values allows no machine', () => {
    const rules = 'rule once\n e --> v\n ---\n Once(e) --> v\nrule done\n Once(v) --> v';
    const { program } = expectCaught(sums({ syntax: '| Once(Exp)', rules }), 'invertibility', /only some results/);
    expect(program).toMatch(/^Once\(Add\(/);
  });

  test('a rule that matches a stuck subterm is deterministic and invertible, yet the machine misses it', () => {
    const rules = `
      rule guard-step
        e --> e'
        ---
        Guard(e) --> Guard(e')
      rule guard
        Guard(v) --> v
      rule rescue
        Guard(Add(Yes, Yes)) --> Num(0)`;
    const subject = sums({ syntax: '| Guard(Exp) | value Yes', rules });
    expect(['determinism', 'invertibility'].map((name) => resultOf(subject, name).status)).toEqual([
      'passed',
      'passed',
    ]);
    expect(expectCaught(subject, 'pam-am', /./).program).toBe('Guard(Add(Yes, Yes))');
  });
});

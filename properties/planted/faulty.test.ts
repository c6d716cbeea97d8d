// Semantics with one fault each.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { check, loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { expectCaught, resultOf, subjectFrom } from '../support/subjects.js';

const FOLDER = join(ROOT, 'properties/planted/faulty');

test('a counterexample is called the smallest only if every smaller program was tried', async () => {
  const found = async (file, property) =>
    (await check(await loadLanguage(join(FOLDER, file)), { seed: 'one', only: [property] })).properties[0]
      .counterexample;
  expect(await found('side-condition-dropped.sos', 'determinism')).toMatchObject({ size: 4, smallest: true });
  expect(await found('environment-leaks.sos', 'invertibility')).not.toHaveProperty('smallest');
});

const sums = (more) =>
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

describe('progress', () => {
  test('names a constructor that has no rule', () => {
    expect(expectCaught(sums({ syntax: '| Neg(Exp)' }), 'progress', /`Neg` .* has no rule/).program).toBe(
      'Neg(Num(0))',
    );
  });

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

  test('finds a handler with a gap', () => {
    const rules = `
      signal Error(Int)
      rule fail
        Fail(n) --> Error(n)
      rule try-step
        e --> e'
        ---
        Try(e) --> Try(e')
      rule try
        Try(v) --> v
      rule catch
        Try(Error(0)) --> Num(0)`;
    expect(
      expectCaught(sums({ syntax: '| Try(Exp) | Fail(Int)', rules }), 'progress', /no rule catches it/).program,
    ).toBe('Try(Fail(1))');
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

describe('a stated property', () => {
  test('with several variables shows each', () => {
    const subject = sums({ rules: 'property commutes\n Add(a, b) -->* v\n ---\n Add(b, b) -->* v' });
    expect(expectCaught(subject, 'commutes', /a: Num.*\n.*b: Num/).size).toBe(2);
  });

  test('holds when it is true, and is vacuous when its premises never hold', () => {
    const subject = sums({
      rules: 'property commutes\n Add(a, b) -->* v\n ---\n Add(b, a) -->* v\nproperty never\n stuck(e)\n ---\n 0 = 1',
    });
    expect(['commutes', 'never'].map((name) => resultOf(subject, name, 100).status)).toEqual(['passed', 'vacuous']);
  });

  test('that claims a step fails on a value', () => {
    expect(expectCaught(sums({ rules: "property steps\n e --> e'" }), 'steps', /came to: +no step/).program).toBe(
      'Num(0)',
    );
  });
});

test('a rule that never fires is reported with what blocked it', () => {
  const rules = `
    rule never-reached
      Ghost --> Num(0)
    rule never-matched
      Add(Ghost, v) --> v
    rule never-held
      less(n, n)
      ---
      Add(Num(n), v) --> v`;
  const report = checkSubject(sums({ syntax: '| runtime Ghost', rules }), {
    seed: 'one',
    runs: 30,
    only: ['determinism'],
  });
  expect(report.rules.flatMap(({ blocked }) => blocked?.by ?? [])).toEqual([
    'no run got to a `Ghost`',
    'its pattern `Add(Ghost, v)` never matched',
    'its premise `less(n, n)` never held',
  ]);
  expect(report.warnings).toEqual([expect.stringContaining('\n  never-held: its premise')]);
});

test('premises that are almost never met are reported', () => {
  const subject = sums({ rules: 'property rare\n e -->* Num(n)\n n = mul(1009, 1013)\n ---\n 0 = 0' });
  const { warnings } = checkSubject(subject, { seed: 'one', runs: 60, only: ['rare'] });
  expect(warnings[0]).toBe('properties whose premises were almost never met: rare (0 of 60 cases)');
});

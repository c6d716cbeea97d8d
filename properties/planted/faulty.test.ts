// Semantics with one fault each.
import { describe, expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { expectCaught, resultOf, sums } from '../support/subjects.js';

test('determinism catches two rules that give different steps', () => {
  const rules = 'rule first\n Add(v, b) --> v';
  expect(expectCaught(sums({ rules }), 'determinism', /`first`/).size).toBe(3);
});

describe('progress', () => {
  test('names a constructor that has no rule', () => {
    expect(expectCaught(sums({ syntax: '| Neg(Exp)' }), 'progress', /`Neg` .* has no rule/).program).toBe(
      'Neg(Num(0))',
    );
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

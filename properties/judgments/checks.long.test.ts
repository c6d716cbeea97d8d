// Properties that speak of judgments pass on sound semantics, and catch the faults that are planted in them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { check, loadLanguage, mutate, parseLanguage } from '../../src/index.js';
import { pathOf, semantics } from './support.js';

const statusesOf = ({ properties }) => Object.fromEntries(properties.map(({ name, status }) => [name, status]));

test('side conditions of every kind leave a language its machines, graphs and theorems', async () => {
  const report = await check(semantics('tuples'), { seed: 'a', runs: 200 });
  const others = report.properties.filter(({ name, status }) => status !== 'passed' && !name.startsWith('flow-'));
  expect(others.map(({ name }) => name)).toEqual(['examples']);
  expect(report.rules.filter(({ fired }) => fired === 0)).toEqual([]);
});

test.each([
  ['subtyping', 'progress-of-typed'],
  ['natural', 'unrolling'],
])('%s passes %s, with every rule used', async (name, property) => {
  const [{ status, coverage, exercised, cases }] = (
    await check(semantics(name), { seed: 'a', runs: 60, only: [property] })
  ).properties;
  expect(status).toBe('passed');
  expect(exercised).toBeGreaterThan(cases / 2);
  expect(Object.keys(coverage.rules).filter((rule) => coverage.rules[rule] === 0)).toEqual([]);
});

test.each([
  ['subtyping', ['t1 <: s1    s2 <: t2', 's2 <: t2'], 'progress-of-typed', 14],
  ['tuples', ['Row([_, .._])', 'Row(_)'], 'soundness', 2],
  ['tuples', [', _ in ts', ''], 'soundness', 5],
  ['tuples', ['Nums([..ms, ..[]])', 'Nums([..ms, 0])'], 'soundness', 2],
  ['natural', ["If(b, _, c2), s ⇓ s'", "If(b, c2, _), s ⇓ s'"], 'unrolling', 4],
])('in %s, the change %j is caught', async (name, edit, property, size) => {
  const [{ counterexample }] = (await check(semantics(name, edit), { seed: 'a', only: [property] })).properties;
  expect(counterexample.size).toBeLessThanOrEqual(size);
  expect(counterexample.explanation).toMatch(/the premises are derived so\n.* by .*[^]*the conclusion\n +expected: /);
});

test('shrinking changes a type wherever it stands', async () => {
  const language = parseLanguage(`language same
    syntax E ::= Cast(T, E) | Is(T)
    syntax T ::= One | Two(T, T)
    judgment typed(E, T)
    rule is typed(Is(t), t)
    rule cast typed(e, t) --- typed(Cast(t, e), t)
    property flat typed(e, Two(_, _)) --- not Cast(_, Cast(_, _)) = e`);
  const [{ counterexample }] = (await check(language, { seed: 'a', from: 200, only: ['flat'] })).properties;
  expect(counterexample.program).toBe('Cast(Two(One, One), Cast(Two(One, One), Is(Two(One, One))))');
});

const GROWING =
  'language far\nsyntax T ::= A | F(T)\njudgment far(T)\njudgment any(T)\nrule far far(F(x)) --- far(x)\nrule any any(_)\n';

test('a search that is cut off is undecided, above the bar and below it, also under `not`', async () => {
  const language = parseLanguage(
    `${GROWING}property a any(x) --- far(x)\nproperty b any(x) --- not far(x)\nproperty c far(x) --- any(x)`,
  );
  const report = await check(language, { seed: 'a', runs: 2, only: ['a', 'b', 'c'] });
  expect(statusesOf(report)).toEqual({ a: 'undecided', b: 'undecided', c: 'undecided' });
});

test("a judgment's variables range over open and runtime terms, which are saved and replayed", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-saved-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(
    join(folder, 'open.sos'),
    `language open
    syntax E ::= variable Var(Name) | Lam(x: Name, b: E) binds x in b | runtime Loc(E)
    judgment any(E)
    rule any any(_)
    property source any(e) --- not Loc(Var(_)) = e
    property closed equal(e, e) --- [] = freeNames(e)`,
  );
  const language = await loadLanguage(folder);
  const first = await check(language, { seed: 'a', save: true, only: ['source', 'closed'] });
  expect(statusesOf(first)).toEqual({ source: 'failed', closed: 'passed' });
  const [{ cases, counterexample }] = (await check(language, { seed: 'b', only: ['source'] })).properties;
  expect([cases, counterexample.program]).toEqual([1, 'Loc(Var(x))']);
});

test('the rules of judgments are in the reports', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-report-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await check(await loadLanguage(pathOf('natural')), { seed: 'a', runs: 20, report: folder });
  expect(readFileSync(join(folder, 'natural.lcov'), 'utf8')).toMatch(/^FNDA:[1-9]\d*,while-ff$/m);
  expect(readFileSync(join(folder, 'natural.html'), 'utf8')).toMatch(/<a href="#line-0-\d+">while-ff<\/a>/);
});

test('`mutate` changes the rules of judgments, and draws cases from the changed ones', async () => {
  const language = parseLanguage(`language even
    syntax N ::= Z | S(N)
    function isEven(N): Bool
      isEven(Z) = true
      isEven(S(n)) = not(isEven(n))
    judgment even(N)
    rule zero even(Z)
    rule more even(n) --- even(S(S(n)))
    property sound even(n) --- isEven(n)`);
  const { caught, survivors } = await mutate(language, { seed: 'a', runs: 30 });
  expect(caught.sound).toBeGreaterThan(3);
  expect(survivors.map(({ rule, change }) => `${rule}: ${change}`)).toEqual([
    'zero: drop the rule',
    'more: drop the rule',
    'isEven#1: the left side becomes `isEven(_)`',
  ]);
});

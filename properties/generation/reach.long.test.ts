// What generated cases reach with default settings: rare literals, runs behind a call in a premise, and wide constructors.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { Streams } from '../../src/check/runner/streams.js';
import { constantsIn } from '../../src/core/constants.js';
import { bundled, subjectAt, subjectFrom } from '../support/subjects.js';

const SEEDS = ['s0', 's1', 's2'];
const RUNS = 1000;

const semantics = (name) => subjectAt(`properties/generation/${name}.sos`);
const reportOf = (subject, property, seed, runs = RUNS) => checkSubject(subject, { seed, runs, only: [property] });
const counterexamples = (subject, property) =>
  SEEDS.map((seed) => reportOf(subject, property, seed).properties[0].counterexample);

describe('literals', () => {
  test.each([
    ['few-constants', 'not-42', /^(Go|Num)\(42\)$/],
    ['few-constants', 'not-100', /^Go\(100\)$/],
    ['few-constants', 'not-hello', /^Say\("hello"\)$/],
    ['few-constants', 'short', /^Say\("aaaa"\)$/],
    ['few-constants', 'ascii-first', /^Say\("é"\)$/],
    ['literals', 'fits-64-bits', /^(Go\(|Num\(|Ask)18446744073709551616\b/],
    ['literals', 'not-very-negative', /^(Go\(|Num\(|Ask)-1000000\b/],
    ['literals', 'no-remainder', /^Go\(13\)$/],
    ['literals', 'equal-are-small', /^900, /],
    ['literals', 'allowed', /^Say\("root"\)$/],
    ['literals', 'not-empty', /^Say\(""\)$/],
    ['literals', 'not-long', /^Say\("a{100}"\)$/],
    ['literals', 'not-of-length-77', /^Say\("a{77}"\)$/],
    ['literals', 'no-numeral', /^Say\("8128"\)$/],
    ['literals', 'no-emoji', /^Say\("😀"\)$/],
    ['literals', 'few-items', /^Count\(\[0(, 0){6}\]\)$/],
    ['literals', 'small-answer', /^100\n$/],
  ])('%s: %s fails, and shrinks to %s', (name, property, simplest) => {
    for (const found of counterexamples(semantics(name), property))
      expect(`${found?.program}${found?.input ?? ''}`).toMatch(simplest);
  });

  test.each([
    ['long runs', bundled('imp')],
    ['runs of one step', semantics('few-constants')],
  ])('vary in the programs of a language with %s', (_, { machines }) => {
    const streams = new Streams(machines, 'a');
    const constants = constantsIn(Array.from({ length: RUNS }, (_, i) => streams.program(i).terms[0].term));
    const integers = constants.filter((constant) => typeof constant === 'bigint');
    const strings = constants.filter((constant) => typeof constant === 'string');
    expect(integers.length).toBeGreaterThan(40);
    expect(strings.length).toBeGreaterThan(30);
    expect(integers.some((integer) => integer > 2n ** 64n)).toBe(true);
    expect(integers.some((integer) => integer < -(2n ** 32n))).toBe(true);
    expect(strings.some((text) => text.length > 16)).toBe(true);
    expect(strings.some((text) => /\P{ASCII}/u.test(text))).toBe(true);
    expect(strings.filter((text) => /\p{Surrogate}/u.test(text))).toEqual([]);
  });
});

test.each(['agrees-with-name', 'agrees-other-way', 'agrees-on-result', 'agrees-on-calls'])(
  'a call or a match in a premise leaves the corpus in use: %s',
  (property) => {
    expect(counterexamples(semantics('call-in-premise'), property).map((found) => found?.size)).toEqual([7, 7, 7]);
  },
);

describe('a wide constructor', () => {
  /** `Wide` evaluates its fields from left to right, among constructors that often stick. */
  function tuples(width, more = '') {
    const fields = (field) => Array.from({ length: width }, (_, i) => field(i)).join(', ');
    const around = (at, hole) => `Wide(${fields((i) => (i < at ? `v${i}` : i === at ? hole : `e${i}`))})`;
    const congruence = (_, at) => `rule field-${at}\n a --> b\n ---\n ${around(at, 'a')} --> ${around(at, 'b')}`;
    return subjectFrom(`
      language tuples
      syntax Exp ::= value Num(Int) | value Yes | Neg(Exp) | Wide(${fields(() => 'Exp')})
      values v
      ${Array.from({ length: width }, congruence).join('\n')}
      rule last
        Wide(${fields((i) => `v${i}`)}) --> v${width - 1}
      rule neg-step
        a --> b
        ---
        Neg(a) --> Neg(b)
      rule neg
        Neg(Num(n)) --> Num(neg(n))
      ${more}`);
  }

  test.each([
    ['ten fields and nothing else', semantics('wide'), 11],
    ['16 fields', tuples(16), 19],
  ])('with %s has all its rules fired', (_, subject, count) => {
    for (const seed of SEEDS)
      expect(reportOf(subject, 'determinism', seed, 300).rules.filter(({ fired }) => fired > 0)).toHaveLength(count);
  });

  test('is in the cases of a stated property, and shrinks', () => {
    const subject = tuples(
      30,
      'function isWide(Exp): Bool\n isWide(Num(_)) = false\n isWide(Yes) = false\n isWide(Neg(e)) = isWide(e)\n isWide(_) = true\nproperty narrow\n not(isWide(e))',
    );
    expect(reportOf(subject, 'narrow', 's0').properties[0].counterexample.size).toBe(31);
  });
});

describe("the host's settings of fast-check", () => {
  afterEach(() => fc.resetConfigureGlobal());

  const outcome = () =>
    reportOf(subjectAt('properties/planted/faulty/operands-swapped.sos'), 'invertibility', 'host', 200);
  const expected = outcome();
  const hook = vi.fn();

  test.each([
    { seed: 1, path: '3:1', numRuns: 0 },
    { randomType: 'mersenne' },
    { unbiased: true, baseSize: 'xlarge', defaultSizeToMaxWhenMaxSpecified: true },
    { examples: [[1]] },
    { endOnFailure: true },
    { reporter: hook, logger: hook, verbose: 2 },
    { asyncReporter: hook },
    { timeout: 0, interruptAfterTimeLimit: 0, skipAllAfterTimeLimit: 0, markInterruptAsFailure: true },
    { beforeEach: hook, afterEach: hook },
    { asyncBeforeEach: hook, asyncAfterEach: hook },
    { skipEqualValues: true, ignoreEqualValues: true, maxSkipsPerRun: 0 },
    { plugins: [hook] },
  ])('change nothing, and stay as they were: %o', (settings) => {
    fc.configureGlobal(Object.freeze(settings));
    expect(expected.ok).toBe(false);
    expect(outcome()).toEqual(expected);
    expect(fc.readConfigureGlobal()).toBe(settings);
    expect(hook).not.toHaveBeenCalled();
  });
});

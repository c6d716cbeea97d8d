// Laws of the generators and the shrinker.
import { describe, expect, test } from 'vitest';
import { Streams } from '../../src/check/runner/streams.js';
import { take, termsOfSize } from '../../src/generate/enumerate.js';
import { complexity, isSimpler, shrinkInput, shrinkTerm } from '../../src/generate/shrink.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { freeOccurrences } from '../../src/term/binding/scope.js';
import { equal } from '../../src/term/compare.js';
import { printTerm } from '../../src/term/print.js';
import { bundled, subjectAt } from '../support/subjects.js';

const indices = Array.from({ length: 40 }, (_, i) => 2 * i);

describe.each([
  ...['imp', 'lambda', 'closures', 'typed'].map((name) => [name, bundled(name)]),
  ...['lists', 'by-name'].map((name) => [name, subjectAt(`properties/languages/unusual/${name}.sos`)]),
])('%s', (_, { language, machines }) => {
  const streams = new Streams(machines, 'laws');
  /** Reading a term back checks its sorts, and refuses `runtime` constructors. */
  const isProgram = (term) =>
    equal(readTerm(language, sourceOf('', printTerm(term))), term) && freeOccurrences(term).length === 0;

  test('a case depends on the seed and its number alone', () => {
    const shown = (from, order) => order.map((i) => printTerm(from.program(i).terms[0].term));
    expect(shown(new Streams(machines, 'laws'), indices.toReversed()).toReversed()).toEqual(shown(streams, indices));
  });

  test('programs are well sorted and closed', () => {
    expect(indices.map((i) => streams.program(i).terms[0].term).filter((term) => !isProgram(term))).toEqual([]);
  });

  test('every shrink is simpler, well sorted and closed', () => {
    for (const [placed] of indices.slice(0, 12).map((i) => streams.program(i).terms)) {
      const isFine = (term) => isProgram(term) && isSimpler(complexity(term), complexity(placed.term));
      expect([...take(shrinkTerm(streams.grammar, placed), 150)].filter((term) => !isFine(term))).toEqual([]);
    }
  });

  test('open terms are well sorted', () => {
    for (const [{ term, sort }] of indices.map((i) => streams.openTerm(i).terms)) {
      expect(equal(readTerm(language, sourceOf('', printTerm(term)), { sort, runtime: true }), term)).toBe(true);
    }
  });
});

test('enumeration gives each closed term of a size once', () => {
  const { language, machines } = bundled('lambda');
  const terms = [...termsOfSize(new Streams(machines, '').grammar, language.program, 2)].map((term) => printTerm(term));
  const lambdas = (x) => [`Lam(${x}, Var(${x}))`, `Lam(${x}, Num(0))`, `Lam(${x}, Num(1))`];
  expect(terms).toEqual(['Raise(Num(0))', 'Raise(Num(1))', ...lambdas('x'), ...lambdas('y')]);
});

test('only a language that reads gets input', () => {
  const inputs = (name) => new Set(indices.map((i) => new Streams(bundled(name).machines, '').program(i).input));
  expect(inputs('lambda')).toEqual(new Set(['']));
  expect(inputs('imp').size).toBeGreaterThan(20);
  expect([...shrinkInput('5\n0\n')]).toEqual(['', '5\n', '0\n', '5\n', '0\n0\n']);
});

test('the branch of a `case` shrinks to the body of an applied function', () => {
  const { language, machines } = bundled('curry');
  const read = (text) => readTerm(language, sourceOf('', text));
  const term = read('Case(Succ(Zero), Succ(Zero), x, App(Var(x), Var(x)))');
  const shrinks = [...shrinkTerm(new Streams(machines, 'laws').grammar, { term, sort: term.ctor.sort })];
  expect(shrinks.map((each) => printTerm(each))).toContain('App(Lam(x, App(Var(x), Var(x))), Zero)');
});

import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromTree } from '../core/tree.js';
import { InputError, loadLanguage, parseLanguage, programs, run } from '../index.js';
import { printTerm } from '../term/print.js';
import { opened } from './language.js';

const SUMS = `
  language sums
  syntax E ::= Add(left: E, right: E) | Sub(left: E, right: E) | Fail | value Num(Int)
  values v
  ${['Add', 'Sub']
    .map((op) => [op, op.toLowerCase()])
    .map(
      ([op, name]) => `
  rule ${name}-left
    e --> e'
    ---
    ${op}(e, b) --> ${op}(e', b)
  rule ${name}-right
    e --> e'
    ---
    ${op}(v, e) --> ${op}(v, e')
  rule ${name}
    ${op}(Num(a), Num(b)) --> Num(${name}(a, b))`,
    )
    .join('')}`;
const sums = parseLanguage(SUMS);
const imp = await loadLanguage('imp');
const SETTINGS = { seed: 1, numRuns: 200 };

const sizeOf = (term) => term.match(/[A-Z]/g).length;
const isRight = ({ term }) => !term.includes('Sub');
const smallest = (arbitrary, holds, settings = {}) =>
  fc.check(fc.property(arbitrary, holds), { ...SETTINGS, ...settings }).counterexample[0];
const SMALLEST = /^Sub\((Fail|Num\(0\)), (Fail|Num\(0\))\)$/;

describe('a compiler to a stack machine', () => {
  const compile = (tree, order) =>
    tree.$ === 'Num' ? [tree.int] : [...order([tree.left, tree.right]).flatMap((part) => compile(part, order)), tree.$];
  const execute = (stack, instruction) =>
    typeof instruction === 'bigint'
      ? [instruction, ...stack]
      : [instruction === 'Add' ? stack[1] + stack[0] : stack[1] - stack[0], ...stack.slice(2)];
  const agrees = (order) =>
    fc.property(
      programs(sums, { status: ['value'] }),
      ({ term, tree }) => run(sums, term).term === `Num(${compile(tree, order).reduce(execute, [])})`,
    );
  const swapping = agrees((operands) => operands.toReversed());

  test('agrees with the semantics', () => {
    const inOrder = agrees((operands) => operands);
    expect(fc.check(inOrder, SETTINGS)).toMatchObject({ failed: false, numRuns: 200 });
  });

  test.each([1, 2, 3])('that swaps operands is caught with a smallest program, from the seed %i', (seed) => {
    expect(() => fc.assert(swapping, { seed })).toThrow(
      /Counterexample: \[\{"term":"Sub\((Num\(0\), Num\(1\)|Num\(1\), Num\(0\))\)","input":""\}\]/,
    );
  });
});

describe('each program', () => {
  test('is the same as a term, as a tree and as source', () => {
    const { program } = opened(imp);
    for (const { term, tree, source, input } of fc.sample(programs(imp), SETTINGS)) {
      const options = { input, maxSteps: 50 };
      expect(printTerm(fromTree(opened(imp), tree, program))).toBe(term);
      expect(fc.stringify(tree)).not.toContain('$span');
      expect(run(imp, { file: 'a.imp', text: source }, options).output).toBe(run(imp, term, options).output);
    }
  });

  test('has its term for its source, if there is no printer', () => {
    for (const { term, source } of fc.sample(programs(sums), SETTINGS)) expect(source).toBe(term);
  });

  test.each(['value', 'stuck'])('meets the options, also as it shrinks: %s', (status) => {
    const tried = [];
    const isSmall = (program) => tried.push(program) > 0 && sizeOf(program.term) < 5;
    expect(sizeOf(smallest(programs(sums, { status: [status], maxSize: 7 }), isSmall).term)).toBe(5);
    expect(tried.filter(({ term }) => sizeOf(term) > 7 || run(sums, term).status !== status)).toEqual([]);
  });
});

test('programs fire every rule', () => {
  const fired = new Set();
  const onStep = ({ rules }) => rules.forEach((rule) => fired.add(rule));
  for (const { term, input } of fc.sample(programs(imp), SETTINGS))
    run(imp, term, { input, machine: 'sos', maxSteps: 50, onStep });
  expect(opened(imp).rules.filter(({ name }) => !fired.has(name))).toEqual([]);
});

test('a seed and a path replay a failure, whatever was drawn before', () => {
  const drawn = (language, seed) => fc.sample(programs(language), { seed, numRuns: 20 });
  const failure = fc.check(fc.property(programs(sums), isRight), SETTINGS);
  const replay = { path: failure.counterexamplePath, endOnFailure: true };
  expect(smallest(programs(parseLanguage(SUMS)), isRight, replay)).toEqual(failure.counterexample[0]);
  expect(drawn(parseLanguage(SUMS), 2)).toEqual(drawn(sums, 2));
  expect(drawn(sums, 3)).not.toEqual(drawn(sums, 2));
});

describe('programs shrink', () => {
  const all = programs(sums);

  test('in a tuple', () => {
    const [{ term }, number] = smallest(fc.tuple(all, fc.nat()), ([program, n]) => isRight(program) || n < 7);
    expect([term, number]).toEqual([expect.stringMatching(SMALLEST), 7]);
  });

  test.each([
    ['filter', all.filter(({ term }) => term.startsWith('Sub'))],
    ['map', all.map(({ term }) => ({ term }))],
    ['chain', all.chain((program) => fc.constant(program))],
  ])('under %s', (_, arbitrary) => {
    expect(smallest(arbitrary, isRight).term).toMatch(SMALLEST);
  });

  test('from an example, and with its input', () => {
    const examples = [[{ term: 'Seq(Write(Num(3)), Write(Add(Read, Num(5))))', input: '70\n8\n' }]];
    const isQuiet = ({ term, input }) =>
      !term.includes('Read') || run(imp, term, { input, maxSteps: 50 }).output === '';
    expect(smallest(programs(imp), isQuiet, { examples, numRuns: 1 })).toMatchObject({
      source: expect.stringMatching(/^write read/),
      input: '0\n',
    });
  });

  test('but not from a value that is no program of the language', () => {
    const others = [null, 'Fail', { term: 'Fail' }, { term: 'Skip', input: '' }];
    expect(others.filter((other) => all.canShrinkWithoutContext(other))).toEqual([]);
  });

  test('in another copy of fast-check', () => {
    const other = createRequire(import.meta.url)('fast-check');
    expect(other.Arbitrary).not.toBe(fc.Arbitrary);
    expect(() => other.assert(other.property(other.nat(), all, (_, program) => isRight(program)))).toThrow(
      /Counterexample: \[0,\{"term":"Sub\((Fail|Num\(0\)), (Fail|Num\(0\))\)","input":""\}\]/,
    );
  });
});

test.each([
  [{ status: 'value' }, /`status` must be a list/],
  [{ status: [] }, /`status` must be a list/],
  [{ status: ['valeu'] }, /one of value, signal, stuck, not `valeu`/],
  [{ maxSize: 0 }, /the largest size must be a whole number, 1 or more/],
  [{ status: ['signal'] }, /none of 2000 programs of sums meets the options \{"status":\["signal"\]\}/],
])('the options %j are refused', (options, message) => {
  const draw = () => fc.sample(programs(sums, options), 1);
  expect(draw).toThrow(InputError);
  expect(draw).toThrow(message);
});

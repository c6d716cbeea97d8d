import { describe, expect, test } from 'vitest';
import { parseLanguage, run } from '../../src/index.js';
import { bundled, edited, local, verdictOf, wholeStlc } from './support.js';

const MACHINES = ['sos', 'pam', 'am'];
const results = (language, program) => MACHINES.map((machine) => run(language, program, { machine }).term);

describe('the three machines agree', () => {
  const [control, calls, stlc] = [edited(bundled('control')), edited(local('calls')), wholeStlc()];

  test.each([
    ['Add(Num(1), CallCC(Lam(k, Add(Num(10), App(Var(k), Num(2))))))', 'Num(3)'],
    ['Add(Num(1), Reset(Add(Num(10), Shift(k, App(Var(k), App(Var(k), Num(0)))))))', 'Num(21)'],
    ['Add(Num(1), Reset(Add(Num(10), Shift(k, Num(5)))))', 'Num(6)'],
    ['Add(Num(1), Reset(Abort(Add(Num(2), Num(2)))))', 'Num(4)'],
    ['Add(Num(1), CallCC(Lam(k, Abort(Var(k)))))', 'Cont(Add(Num(1), □))'],
  ])('on control: %s', (program, result) => {
    expect(results(control, program)).toEqual(MACHINES.map(() => result));
  });

  test.each([
    ['Tuple([Tick, Tick, Tick])', 'Tuple([Num(0), Num(1), Num(2)])'],
    ['Back([Tick, Tick, Tick])', 'Tuple([Num(2), Num(1), Num(0)])'],
    ['Call([Tick, Tick], Tick)', 'Tuple([Num(2), Num(0), Num(1)])'],
    ['Try(Tuple([Tick, Fail, Tick]), Tick)', 'Num(1)'],
    ['Swap(Pair(Add(Num(1), Num(1)), Tuple([])))', 'Pair(Tuple([]), Num(4))'],
  ])('on frames in lists: %s', (program, result) => {
    expect(results(calls, program)).toEqual(MACHINES.map(() => result));
  });

  test('on whole-program rules', () => {
    const program = 'Snd(App(Lam(x, Number, Pair(Var(x), Add(Var(x), Var(x)))), Add(Num(1), Num(2))))';
    expect(results(stlc, program)).toEqual(MACHINES.map(() => 'Num(6)'));
  });

  test('on a long tuple and a deep context, with no stack overflow', () => {
    const n = 20_000;
    const wide = `Sum([${Array(n).fill('Tick').join(', ')}])`;
    const deep = `${'Add('.repeat(n)}Num(0)${', Num(1))'.repeat(n)}`;
    for (const program of [wide, deep]) expect(run(calls, program, { machine: 'am' }).term).toBe(`Num(${n})`);
  });
});

describe('a mistake in a context', () => {
  const message = async (language, property) => (await verdictOf(language, property)).counterexample.explanation;

  test('a missing frame is named as one', async () => {
    const text = await message(edited(bundled('stlc'), [' | Add(v, E)', '']), 'progress');
    expect(text).toMatch(/`context E`/);
    expect(text).not.toMatch(/congruence/);
  });

  test('overlapping frames are named by their text', async () => {
    const text = await message(edited(local('calls'), ['Add(v, E)', 'Add(_, E)']), 'determinism');
    expect(text).toContain('`Add(E, _)`');
    expect(text).toContain('`Add(_, E)`');
  });

  test('a frame in a list that does not wait for values overlaps itself', async () => {
    const language = edited(local('calls'), ['Sum([..vs, E, .._])', 'Sum([.._, E, .._])']);
    expect(await message(language, 'determinism')).toContain('`Sum([.._, E, .._])`');
  });

  test('a deadlock is none', async () => {
    const threads = edited(bundled('threads'));
    expect(run(threads, 'Par([Seq(Lock(l), Skip), Lock(l)])').status).toBe('stuck');
    expect((await verdictOf(threads, 'progress', 40)).status).toBe('passed');
  });
});

test('turning into a value takes no step', () => {
  const language = parseLanguage(`language pairs
    syntax Exp ::= value Num(Int) | Next(Exp) | value Pair(a: Exp, b: Exp) when a, b
    values v
    context E ::= Pair(E, _) | Pair(v, E)
    evaluate in E
    rule next  Next(Num(n)) --> Num(add(n, 1))`);
  expect(run(language, 'Pair(Next(Num(0)), Pair(Num(5), Next(Num(1))))', { machine: 'sos' })).toMatchObject({
    status: 'value',
    steps: 2,
  });
});

// What the three machines do at the edges.
import { describe, expect, test } from 'vitest';
import { LimitError, check, loadLanguage, parseLanguage, run } from '../../src/index.js';

const imp = await loadLanguage('imp');
const edges = parseLanguage(`
  language edges
  syntax Exp ::= Spin | Ask | Dig | Recurse | Fail | Guard(Exp) | Neg(Exp) | value Num(Int)
  values v
  function forever(Int): Int
    forever(n) = forever(add(n, 1))
  rule spin
    Spin --> Spin
  rule ask
    print("?")
    n = parseInt(readLine())
    ---
    Ask --> Num(n)
  rule recurse
    Recurse --> Num(forever(0))
  rule fail
    Fail --> Num(div(1, 0))
  rule dig
    Dig --> Guard(Neg(Fail))
  rule guard-step
    e --> e'
    ---
    Guard(e) --> Guard(e')
  rule guard
    Guard(v) --> v
  rule rescue
    Guard(Neg(Fail)) --> Num(7)
  rule neg-step
    e --> e'
    ---
    Neg(e) --> Neg(e')
  rule neg
    Neg(Num(n)) --> Num(neg(n))
`);

describe.each(['sos', 'pam', 'am'])('on the %s', (machine) => {
  test('a rule that steps to its own left side loops', () => {
    expect(run(edges, 'Neg(Spin)', { machine, maxSteps: 50 })).toEqual({
      status: 'limit',
      term: 'Neg(Spin)',
      output: '',
      steps: 50,
    });
  });

  test('a rule that does not apply has printed nothing, and the whole term is given', () => {
    expect(run(edges, 'Neg(Neg(Ask))', { machine, input: 'no\n' })).toMatchObject({
      status: 'stuck',
      term: 'Neg(Neg(Ask))',
      output: '',
    });
    expect(run(edges, 'Neg(Ask)', { machine, input: '4' })).toMatchObject({
      status: 'value',
      term: 'Num(-4)',
      output: '?',
    });
  });

  test('a rule may match a subterm that is stuck', () => {
    expect(run(edges, 'Neg(Dig)', { machine }).term).toBe('Num(-7)');
  });

  test('a step deep inside a term needs no deep stack', () => {
    const depth = 30_000;
    const program = `Write(${'Add('.repeat(depth)}Read${', Num(1))'.repeat(depth)})`;
    expect(run(imp, program, { machine })).toMatchObject({ status: 'stuck', term: program });
  });
});

test('a function that never returns is named, in a run and in a check', async () => {
  expect(() => run(edges, 'Recurse')).toThrow(LimitError);
  const { warnings } = await check(edges, { seed: '', runs: 20, only: ['determinism'] });
  expect(warnings).toContainEqual(expect.stringMatching(/`forever` .* did not return/));
});

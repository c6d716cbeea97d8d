import { expect, test } from 'vitest';
import { loadLanguage, parseLanguage, run } from '../../index.js';

const language = await parseLanguage(`language why
syntax E ::= Below(Int, Int) | Ask | Half(Int) | Outer(Int) | Same(Int, Int) | Apart(Int, Int) | Get(Name) | Pair(List(Int))
  | Only(E) | Neg(E) | Yes | Off | Double(Int) | Lone | variable Var(Name) | value Num(Int) | value Flag(Bool)
state env: Map(Name, E) = {"f": Flag(true)}
state on: Bool = true
function half(Int): Int
  half(0) = 0
function outer(Int): Int
  outer(n) = half(n)
rule below
  less(i, n)
  ---
  Below(i, n) --> Num(i)
rule ask
  Ask --> Num(parseInt(readLine()))
rule half
  Half(n) --> Num(half(n))
rule outer
  Outer(n) --> Num(outer(n))
rule same
  Same(n, n) --> Num(n)
rule apart
  a != b
  ---
  Apart(a, b) --> Num(a)
rule get
  <Get(x), env: _[x := Num(n)]> --> Num(n)
rule pair
  Pair([a, b]) --> Num(a)
rule only
  e --> Num(n)
  ---
  Only(e) --> Num(n)
rule neg
  e --> e'
  ---
  Neg(e) --> Neg(e')
rule yes
  Yes --> Flag(true)
rule off
  <Off, on: false> --> Num(0)
rule double
  4 = add(n, n)
  ---
  Double(n) --> Num(n)
`);
const stuck = (program, input = '') => run(language, program, { machine: 'sos', input }).stuck;

test.each([
  ['Below(3, 2)', '`less(i, n)` is false, with i = 3, n = 2'],
  ['Ask', '`readLine()` has no result: the input is exhausted'],
  ['Half(1)', /^`half\(n\)` has no result, with n = 1: no clause of `half` \(.*:6\) matches$/],
  ['Outer(1)', /no clause of `outer` \(.*:8\) fits; in clause 1, `half\(n\)` has no result, with n = 1/],
  ['Same(1, 2)', '`n` is `1`, which differs from `2`'],
  ['Apart(1, 1)', '`a != b` is false, with a = 1, b = 1'],
  ['Get(x)', '`env` has no entry for `x`; it is `{f: Flag(true)}`'],
  ['Get(f)', 'in the entry of `env` for `f`, `Num(n)` does not match `Flag(true)`'],
  ['Pair([1])', '`[a, b]` does not match `[1]`'],
  ['Only(Yes)', '`Yes` steps to `Flag(true)`, but `Num(n)` does not match `Flag(true)`'],
  ['Only(Neg(Yes))', /^`Neg\(Yes\)` steps to `Neg\(Flag\(true\)\)`, but/],
  ['Neg(Num(1))', '`e` must be a non-value, but `Num(1)` is a value'],
  ['Off', 'in `on`, `false` does not match `true`'],
  ['Double(3)', '`add(n, n)` is `6`, with n = 3: `4` does not match `6`'],
])('%s', (program, reason) => {
  expect(stuck(`Neg(${program})`)).toMatchObject({
    term: program,
    span: { line: 1, column: 5, endLine: 1, endColumn: 5 + program.length },
    rules: [{ reason: typeof reason === 'string' ? reason : expect.stringMatching(reason) }],
  });
});

test('a call inside a call is shown as it is written', () => {
  expect(stuck('Ask', 'ten\n').rules).toMatchObject([
    { name: 'ask', line: 14, reason: '`parseInt(readLine())` has no result, with readLine() = "ten"' },
  ]);
});

test('a constructor with no rules and a free variable get a sentence', () => {
  expect(stuck('Lone')).toMatchObject({ reason: '`Lone` is not a value, and `Lone` has no rules', rules: [] });
  expect(stuck('Var(y)')).toMatchObject({ reason: expect.stringMatching(/^`y` is a free variable/), rules: [] });
});

test('a reason is cut, and the term is whole', () => {
  const program = `Pair([${Array(500).fill(7).join(', ')}])`;
  const { term, reason } = stuck(program);
  expect(term).toBe(program);
  expect(reason).toMatch(/^no rule applies to `Pair\(\[(7, ){9,40}…\]\)`$/);
});

test('the three machines blame the same place in a loop', async () => {
  const imp = await loadLanguage('imp');
  const program = { file: 'p.imp', text: 'while 0 < 1 do (\n  write read + 1\n)' };
  const [sos, ...others] = ['sos', 'pam', 'am'].map((machine) => run(imp, program, { machine, input: '1\n2\n' }).stuck);
  expect(sos).toMatchObject({ term: 'Read', span: { line: 2, column: 9 }, rules: [{ file: 'imp.sos' }] });
  expect(others).toEqual([sos, sos]);
});

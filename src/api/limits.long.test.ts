import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { InputError, LimitError, cfg, check, loadLanguage, parseLanguage, run } from '../index.js';
import { setLimits } from './options.js';

const HEAD = 'language l\nsyntax E ::= Go(Int) | value Num(Int)\nsyntax T ::= Leaf | Pair(l: T, r: T)\n';
const calling = (type, clauses, argument) =>
  `${HEAD}function f(${type}): Int\n  ${clauses}\nrule go\n  Go(n) --> Num(f(${argument}))`;
const TREE = 'function tree(Int): T\n  tree(0) = Leaf\n  tree(n) = Pair(t, t) where t = tree(sub(n, 1))\n';
const SMALL = { 'nested-calls': 2000, 'nested-premises': 2000, 'term-size': 5000, 'integer-bits': 5000 };

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => void setLimits({}));

describe.each([
  ['a function that loops', calling('Int', 'f(n) = f(n)', 'n'), '`f`', 'nested-calls', 'case-calls'],
  ['a deep recursion', calling('Int', 'f(n) = add(1, f(n))', 'n'), '`f`', 'nested-calls', 'case-calls'],
  ['squaring', calling('Int', 'f(n) = f(mul(n, n))', '2'), '`f`', 'integer-bits', 'case-size'],
  ['a string that doubles', calling('String', 'f(s) = f(concat(s, s))', '"a"'), '`f`', 'string-length', 'case-size'],
  ['a list that doubles', calling('List(Int)', 'f(s) = f(concat(s, s))', '[n]'), '`f`', 'term-size', 'case-size'],
  [
    'a term that doubles',
    `${calling('Int', 'f(n) = 0 where true = equal(tree(n), tree(n))', '99')}\n${TREE}`,
    '`f`',
    'term-size',
    'case-size',
  ],
  [
    'a premise that loops',
    `${HEAD}rule go\n  Go(n) --> e\n  ---\n  Go(n) --> e`,
    '`go`',
    'nested-premises',
    'case-calls',
  ],
])('%s', (_, text, culprit, inRun, inCheck) => {
  const language = parseLanguage(text);

  test.each(['sos', 'pam'])('ends a run on the %s, and is named with its flag', (machine) => {
    setLimits(SMALL);
    const attempt = () => run(language, 'Go(1)', { machine });
    expect(attempt).toThrow(LimitError);
    expect(attempt).toThrow(new RegExp(`${culprit}.*; --limit ${inRun}=N raises it$`));
  });

  test('is a warning in a check', async () => {
    setLimits({ 'case-calls': 300, 'case-size': 2000 });
    const { warnings } = await check(language, { seed: 'a', runs: 3, only: ['progress'] });
    expect(warnings).toContainEqual(expect.stringMatching(`${culprit}.*; --limit ${inCheck}=N raises it$`));
  });
});

test('a raised limit lets the run end, and `setLimits` gives what undoes it', () => {
  const language = parseLanguage(calling('Int', 'f(0) = 0\n  f(n) = add(1, f(sub(n, 1)))', 'n'));
  setLimits({ calls: 100 });
  expect(() => run(language, 'Go(150)')).toThrow('within the limit of 100 calls; --limit calls=N raises it');
  expect(setLimits({ calls: 200 })).toEqual({ calls: 100 });
  expect(run(language, 'Go(150)').term).toBe('Num(150)');
});

describe.each(['sos', 'pam', 'am'])('on the %s', (machine) => {
  const down = parseLanguage(calling('Int', 'f(0) = 0\n  f(n) = add(1, f(sub(n, 1)))', 'n'));
  const nested = parseLanguage(`language l
syntax E ::= Go | In(E) | value Done
rule go
  Go --> Done
rule in
  e --> e'
  ---
  In(e) --> In(e')
rule out
  In(Done) --> Done`);
  const nest = (depth) => `${'In('.repeat(depth)}Go${')'.repeat(depth)}`;

  test.each([1, 10, 700])('`nested-calls` allows %i calls, and no more', (most) => {
    setLimits({ 'nested-calls': most });
    expect(run(down, `Go(${most})`, { machine }).term).toBe(`Num(${most})`);
    expect(() => run(down, `Go(${most + 1})`, { machine })).toThrow(`limit of ${most} nested calls`);
  });

  test.each([2, 50, 610])('`nested-premises` allows a term %i deep, and no deeper', (most) => {
    setLimits({ 'nested-premises': most });
    for (const options of [{ machine }, { machine, onStep: () => {}, maxSteps: machine === 'am' ? most + 1 : 0 }]) {
      expect(run(nested, nest(most), options).status).toMatch(/value|limit/);
      expect(() => run(nested, nest(most + 1), options)).toThrow(`limit of ${most} nested premises, in rule \`in\``);
    }
  });
});

test('a result that sharing makes vast is not written out', () => {
  setLimits(SMALL);
  const language = parseLanguage(`${HEAD.replace('Num(Int)', 'Big(T)')}${TREE}rule go\n  Go(n) --> Big(tree(n))`);
  expect(() => run(language, 'Go(99)')).toThrow('a term passed the limit of 5000 nodes; --limit term-size=N raises it');
});

test('a tracked graph is bounded by the size of the program', async () => {
  const imp = await loadLanguage('imp');
  const track = ['a', 'b', 'c', 'd', 'e'];
  const choose = (x) => `If(Less(Read, Read), Assign(${x}, Flag(true)), Assign(${x}, Flag(false)))`;
  const program = track.reduce((rest, x) => `Seq(${choose(x)}, ${rest})`, 'Skip');
  expect(cfg(imp, program, { track }).graphs).toHaveLength(1);
  setLimits({ 'states-per-term': 5 });
  expect(cfg(imp, program).graphs).toHaveLength(1);
  expect(() => cfg(imp, program, { track })).toThrow('--limit states-per-term=N raises it');
});

test.each([
  [{ call: 1 }, /no limit `call`.*`calls`/],
  [{ calls: 0 }, /whole number/],
  [{ calls: '5' }, /whole number/],
  [{ 'string-length': 2 ** 30 }, /at most/],
  [null, /object/],
])('the limits %j are refused', (limits, message) => {
  expect(() => setLimits(limits)).toThrow(InputError);
  expect(() => setLimits(limits)).toThrow(message);
});

describe('a companion', () => {
  const load = (code) => {
    writeFileSync(join(folder, 'l.js'), `export const functions = { f: (n) => n };\n${code}`);
    writeFileSync(
      join(folder, 'l.sos'),
      `${HEAD}companion "l.js"\nnative function f(Int): Int\nrule go\n  Go(n) --> Num(f(n))`,
    );
    return loadLanguage(join(folder, 'l.sos'));
  };

  test.each([
    ['throw Object.create(null)', /threw .*null prototype/],
    ['process.exit(0)', /called process\.exit\(0\)/],
    ['globalThis.process.exit(0)', /called process\.exit\(0\)/],
    ['require("node:process").exit()', /called process\.exit\(\)/],
    ['return Promise.reject(new Error("late"))', /a promise/],
    ['const deep = () => 1 + deep(); return deep()', /call stack/],
  ])('that does `%s` is named', async (body, cause) => {
    const language = await load(`const bad = () => { ${body} };
      functions.f = bad;
      export const properties = { mine: bad };`);
    expect(() => run(language, 'Go(1)')).toThrow(new RegExp(`native call \`f\\(1\\)\`.*${cause.source}`));
    const other = await load(`const bad = () => { ${body} };
      export const properties = { mine: bad }, projections = { mine: bad }, abstractions = { mine: { call: bad } };`);
    for (const kind of ['projection', 'abstraction'])
      expect(() => cfg(other, 'Go(1)', { [kind]: 'mine' })).toThrow(new RegExp(`${kind} \`mine\`.*${cause.source}`));
    const { properties } = await check(other, { seed: 'a', runs: 1, only: ['mine'], abstractions: { mine: {} } });
    expect(properties[0].counterexample.explanation).toMatch(cause);
  });

  test('leaves the exit of its host as it was', async () => {
    await Promise.resolve();
    const { exit } = process;
    const language = await load('functions.f = () => globalThis.process.exit(0);');
    expect(() => run(language, 'Go(1)')).toThrow(InputError);
    await Promise.resolve();
    expect(process.exit).toBe(exit);
  });

  test('whose native function makes a vast value is named', async () => {
    const language = await load('functions.f = (n) => n << 6000n;');
    setLimits(SMALL);
    expect(() => run(language, 'Go(1)')).toThrow(/native function `f`.*--limit integer-bits=N/);
  });
});

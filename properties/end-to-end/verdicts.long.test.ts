// A true claim passes and a false one fails, whatever the order of the rules; and what was not decided is said to be.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { check, loadLanguage, merge, parseLanguage, setLimits } from '../../src/index.js';
import { formatSummary } from '../../src/report/terminal.js';
import { ROOT } from '../support/corpora.js';

const textOf = (name) => readFileSync(join(ROOT, `properties/end-to-end/verdicts/${name}.sos`), 'utf8');
const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(scratch, { recursive: true }));
afterEach(() => setLimits({}));

/** The same semantics with its rules in the opposite order. */
function reversed(text) {
  const blocks = text.split(/^(?=\S)/m);
  const rules = blocks.filter((block) => block.startsWith('rule '));
  return blocks.map((block) => (block.startsWith('rule ') ? rules.pop() : block)).join('');
}

const orders = (text) => [
  ['as written', text],
  ['reversed', reversed(text)],
];
const checked = (text, only, options) => check(parseLanguage(text), { seed: 'a', runs: 100, only, ...options });
const byName = ({ properties }) => Object.fromEntries(properties.map((result) => [result.name, result]));
const statuses = ({ properties }) => Object.fromEntries(properties.map(({ name, status }) => [name, status]));

let folders = 0;
function onDisk(files) {
  const folder = join(scratch, String(folders++));
  mkdirSync(join(folder, 'programs'), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return loadLanguage(join(folder, 'l.sos'));
}

const COIN = `language coin
syntax E ::= Flip | value Heads | value Tails
rule heads
  print("h")
  ---
  Flip --> Heads
rule tails
  print("t")
  ---
  Flip --> Tails
`;

describe('every path', () => {
  test.each(orders(textOf('one-branch')))('-->* follows each branch, with the rules %s', async (_, text) => {
    const report = await checked(text, ['safety', 'may-go-right', 'pam-am']);
    expect(statuses(report)).toEqual({ 'pam-am': 'passed', safety: 'failed', 'may-go-right': 'passed' });
    expect(byName(report).safety.counterexample).toMatchObject({ program: 'Amb(Num(0), Crash)', rules: ['right'] });
  });

  const GAP = `language gap
syntax E ::= Start | runtime Wait(Int) | value Done
total
rule quick
  Start --> Done
rule slow
  Start --> Wait(0)
rule wait
  n != 0
  ---
  Wait(n) --> Done
`;

  test.each(orders(GAP))('progress looks at each branch, with the rules %s', async (_, text) => {
    expect((await checked(text, ['progress'])).properties[0].counterexample).toMatchObject({
      program: 'Start',
      step: 2,
    });
  });

  test.each(orders(COIN))('an example may take any branch, with the rules %s', async (_, text) => {
    const statusWith = async (output) => {
      const language = await onDisk({ 'l.sos': text, 'programs/a.term': 'Flip', 'programs/a.out': output });
      return (await check(language, { only: ['examples'] })).properties[0].status;
    };
    expect([await statusWith('h'), await statusWith('t'), await statusWith('x')]).toEqual([
      'passed',
      'passed',
      'failed',
    ]);
  });

  test.each(orders(COIN))("a companion's property sees each outcome, with the rules %s", async (_, text) => {
    const language = await onDisk({
      'l.sos': `${text}companion "l.js"\n`,
      'l.js': "export const properties = { 'no-t': ({ result }) => result.output !== 't' };",
    });
    expect((await check(language, { only: ['no-t'], runs: 20 })).properties[0].counterexample.program).toBe('Flip');
  });

  test.each(orders(COIN.replace(/ \| value Heads \| value Tails/, ' | runtime value Heads | runtime value Tails')))(
    'an oracle may take any branch, with the rules %s',
    async (_, text) => {
      const statusWith = async (output) => {
        const oracle = [process.execPath, '-e', `process.stdout.write('${output}')`];
        return (await checked(text, ['oracle'], { oracle, runs: 3 })).properties[0].status;
      };
      expect([await statusWith('t'), await statusWith('x')]).toEqual(['passed', 'failed']);
    },
  );
});

describe('three outcomes', () => {
  const withClaims = (claims) => `${textOf('cut-off')}${claims}\n`;

  test('a long run ends, and one that comes back to a state does not', async () => {
    const report = await checked(textOf('cut-off'), ['long-run-ends', 'spin-ends', 'all-end']);
    expect(statuses(report)).toEqual({ 'long-run-ends': 'passed', 'spin-ends': 'failed', 'all-end': 'failed' });
    expect(byName(report)['long-run-ends']).toMatchObject({ cases: 1, closed: true });
    expect(byName(report)['all-end'].counterexample.explanation).toMatch(
      /came to: +no end: the run comes back to Spin/,
    );
  });

  test('a run that is merely long is undecided, until the limit is raised', async () => {
    const text = withClaims('property very-long\n  ---\n  Count(3000) -->* Done');
    setLimits({ 'case-steps': 100 });
    const report = await checked(text, ['very-long']);
    expect(report.properties[0]).toMatchObject({ status: 'undecided', exercised: 0, discarded: 0, undecided: 1 });
    expect(formatSummary(report)).toMatch(/~ very-long +0 held +1 undecided[^]*Limit: .*--limit case-steps=N/);
    setLimits({});
    expect(statuses(await checked(text, ['very-long']))).toEqual({ 'very-long': 'passed' });
  });

  test('a premise that is cut off is undecided, and one that is false is discarded', async () => {
    setLimits({ 'case-steps': 100 });
    const claims = (n) => `property p\n  Count(${n}) -->* Spin\n  ---\n  Done = Spin`;
    const resultFor = async (n) => (await checked(withClaims(claims(n)), ['p'])).properties[0];
    expect(await resultFor(5)).toMatchObject({ status: 'vacuous', discarded: 1, undecided: 0 });
    expect(await resultFor(5000)).toMatchObject({ status: 'undecided', discarded: 0, undecided: 1 });
  });

  test('a loop that prints for ever is known not to end', async () => {
    const text = 'language l\nsyntax E ::= Yes | value Done\nrule yes\n  print("y")\n  ---\n  Yes --> Yes\n';
    const report = await checked(`${text}property ends\n  ---\n  Yes -->* Done\n`, ['ends', 'determinism']);
    expect(byName(report)).toMatchObject({
      ends: { status: 'failed' },
      determinism: { status: 'passed', undecided: 0 },
    });
    expect(report.programs.looping).toBe(report.programs.limit);
  });

  test('a fault far into a run is found', async () => {
    const text = `language late
syntax E ::= Go | runtime Count(Int) | value Done
total
rule go
  Go --> Count(2000)
rule tick
  less(1, n)
  ---
  Count(n) --> Count(sub(n, 1))
`;
    expect((await checked(text, ['progress'])).properties[0].counterexample).toMatchObject({
      program: 'Go',
      step: 2001,
    });
  });

  const RUNAWAY = `language l
syntax E ::= Go | Other | value Done | value Bad
function spin(E): E
  spin(e) = spin(e)
rule loops
  Go --> Other
rule other
  Other --> spin(Other)
rule bad
  Go --> Bad
property never-bad
  Go -->* e
  ---
  e != Bad
property spins
  ---
  Done = spin(Go)
`;

  test.each(orders(RUNAWAY))('a limit on one branch hides no fault on another, with the rules %s', async (_, text) => {
    const report = await checked(text, ['never-bad', 'spins'], { runs: 1 });
    expect(statuses(report)).toEqual({ 'never-bad': 'failed', spins: 'undecided' });
    expect(byName(report).spins.limit).toMatch(/the function `spin`.*case-calls/);
  });

  test('the counts of each property add up', async () => {
    const { properties } = await checked(textOf('cut-off'), undefined, { runs: 30 });
    for (const { cases, exercised, discarded, undecided } of properties)
      expect(exercised + discarded + undecided).toBe(cases);
    expect(properties.find(({ name }) => name === 'sos-pam').undecided).toBeGreaterThan(0);
  });

  test('a limit that the SOS reaches first is no fault of the other machines', async () => {
    setLimits({ 'nested-premises': 2 });
    const report = await check(await loadLanguage('lambda'), {
      seed: 'a',
      runs: 60,
      only: ['sos-pam', 'pam-am', 'compiled'],
    });
    expect(report.ok).toBe(true);
    for (const { undecided } of report.properties) expect(undecided).toBeGreaterThan(0);
  });
});

describe('a failed conclusion shows what it came to', () => {
  const text = `language l
syntax E ::= Twice(Int) | Stop | value Num(Int)
function half(Int): Int
  half(n) = div(n, 2) where 0 = mod(n, 2)
rule twice
  Twice(n) --> Num(add(n, n))
property p
  ---
`;

  test.each([
    ['Twice(2) -->* Num(5)', 'a run that reaches Num(5)', 'Num(4)'],
    ['Stop -->* Num(5)', 'a run that reaches Num(5)', 'Stop (stuck)'],
    ['Twice(2) --> Stop', 'a step to Stop', 'Num(4)'],
    ['Stop --> Stop', 'a step to Stop', 'no step'],
    ['3 = half(4)', '3', '2, from half(4)'],
    ['less(half(4), 1)', 'true', 'false, from less(half(4), 1)\nhalf(4) is 2'],
    ['1 = half(3)', '1', 'no result, from half(3): no clause of `half`'],
    ['half(4) != 2', 'anything but 2', '2'],
    ['Num(1) = Num(half(4))', 'Num(1)', 'Num(2)'],
    ['not(stuck(Stop))', 'true', 'false, from not(stuck(Stop))\n`Stop` is not a value'],
    ['stuck(Twice(1))', 'true', 'false, from stuck(Twice(1))\nTwice(1) steps to Num(2)'],
  ])('%s', async (conclusion, expected, actual) => {
    const { properties } = await checked(`${text}  ${conclusion}\n`, ['p']);
    expect(properties[0].counterexample.explanation).toContain(`expected: ${expected}\n  came to:  ${actual}`);
  });
});

describe('coverage', () => {
  const SPLIT = `language l
syntax E ::= A | B | value Done
function isA(E): Bool
  isA(A) = true
  isA(_) = false
rule a
  A --> Done
rule b
  B --> Done
property as-end
  isA(e)
  ---
  e -->* Done
`;

  test('counts only the cases that met the premises, with the runs that the property made', async () => {
    const report = await checked(SPLIT, ['as-end']);
    const [{ exercised, discarded, coverage }] = report.properties;
    expect(discarded).toBeGreaterThan(0);
    expect(coverage).toEqual({ rules: { a: exercised, b: 0 }, clauses: { 'isA#1': exercised, 'isA#2': 0 } });
    expect(report.rules.map(({ fired }) => fired)).toEqual([exercised, 0]);
    expect(formatSummary(report)).toMatch(/✓ as-end .* never reached rule b or clause isA#2/);
  });

  test("is each property's own", async () => {
    const { determinism, 'as-end': stated } = byName(await checked(SPLIT, ['determinism', 'as-end']));
    expect([determinism.coverage.rules.b > 0, stated.coverage.rules.b]).toEqual([true, 0]);
  });

  test('of a type system has its clauses', async () => {
    const report = await checked(textOf('poly-stlc'), ['soundness'], { runs: 25 });
    const [{ coverage }] = report.properties;
    expect(coverage.clauses['typeOf#2']).toBeGreaterThan(0);
    expect(Object.fromEntries(report.rules.map(({ name, fired }) => [name, fired]))).toEqual(coverage.rules);
  });

  test('names a clause that another hides', async () => {
    const { warnings, clauses } = await checked(textOf('dead-clause'), ['progress']);
    expect(warnings[0]).toMatch(/^clause 2 of `flip` \(semantics.sos:6\) can never apply.*did you mean `Yes`/);
    expect(clauses.map(({ name, fired }) => [name, fired > 0])).toEqual([
      ['flip#1', true],
      ['flip#2', false],
    ]);
  });

  test('can be required, of a whole check and of merged shards', async () => {
    const options = { requireCoverage: true };
    expect((await checked(SPLIT, ['determinism'], options)).ok).toBe(true);
    const whole = await checked(SPLIT, ['as-end'], options);
    expect(whole.ok).toBe(false);
    expect(byName(whole)['rule coverage'].reason).toMatch(/never fired: b /);
    const shards = await Promise.all(
      [1, 2].map((index) => checked(SPLIT, ['as-end'], { ...options, shard: { index, count: 2 } })),
    );
    expect(shards.map(({ ok }) => ok)).toEqual([true, true]);
    expect(merge(shards)).toEqual([whole]);
  });
});

describe('merge', () => {
  const shard = (text, index, file = 'a.sos') =>
    check(parseLanguage(text, file), { seed: 'a', runs: 4, only: ['progress'], shard: { index, count: 2 } });
  const [ours, theirs] = [COIN, COIN.replace('"h"', '"H"')];

  test('refuses shards of different rules, even with the same names and lines', async () => {
    const shards = [await shard(ours, 1), await shard(theirs, 2)];
    expect(() => merge(shards)).toThrow('they have different rules');
  });

  test('refuses shards with different limits', async () => {
    const first = await shard(ours, 1);
    setLimits({ 'case-calls': 7 });
    const second = await shard(ours, 2);
    expect(() => merge([first, second])).toThrow('they have different limits');
  });

  test.each([theirs, ours])('keeps two languages of one name apart', async (other) => {
    const shards = await Promise.all([1, 2].flatMap((index) => [shard(ours, index), shard(other, index, 'b.sos')]));
    expect(merge(shards).map(({ rules, programs }) => [rules[0].file, programs.generated])).toEqual([
      ['a.sos', 4],
      ['b.sos', 4],
    ]);
  });
});

describe('a long example', () => {
  const endless = () => onDisk({ 'l.sos': textOf('cut-off'), 'programs/a.term': 'Count(1000000000000)' });

  test('is undecided when the time is up', async () => {
    setLimits({ 'example-steps': 1e12 });
    const { properties } = await check(await endless(), { time: 0.2, only: ['examples'] });
    expect(properties).toMatchObject([{ status: 'undecided', undecided: 1 }]);
  });

  test('can be interrupted', async () => {
    setLimits({ 'example-steps': 1e12 });
    const report = await check(await endless(), { signal: AbortSignal.timeout(200), only: ['examples'] });
    expect(report).toMatchObject({ interrupted: true, properties: [{ status: 'undecided' }] });
  });
});

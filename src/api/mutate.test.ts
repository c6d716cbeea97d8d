import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mutantsOf } from '../check/mutation/mutants.js';
import { reachOf } from '../check/mutation/reach.js';
import { main } from '../cli/main.js';
import { InputError, loadLanguage, mutate, parseLanguage } from '../index.js';
import { node } from '../term/term.js';

const PICK = `language pick
syntax E ::= Pick(Bool, Int, Int) | value Num(Int)
rule first
  Pick(true, a, _) --> Num(a)
rule second
  Pick(false, _, b) --> Num(b)
`;
const options = { seed: 's', runs: 60 };
const changes = ({ survivors }) => survivors.map(({ rule, change }) => `${rule}: ${change}`);

async function mutateWithExample(result, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'programs'));
  const files = { 'pick.sos': PICK, 'programs/a.term': 'Pick(true, 1, 2)', 'programs/a.result': result };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  let shown = '';
  const show = (more) => (shown += more);
  const args = ['mutate', join(folder, 'pick.sos'), '--seed', 's', '--runs', '60', ...flags];
  return [await main(args, { out: show, err: show, read() {}, color: false }), shown];
}

test('an example catches the mutants of its own rule, and the survivors get small programs', async () => {
  const [status, shown] = await mutateWithExample('Num(1)', '--json');
  const report = JSON.parse(shown);
  expect([status, report.version, report.mutants]).toEqual([0, 1, 8]);
  expect(report.caught).toEqual({ examples: 3, determinism: 3 });
  expect(changes(report)).toEqual([
    'second: drop the rule',
    'second: on the left, `Pick(false, _, b)` becomes `Pick(false, b, _)`',
  ]);
  expect(report.survivors[0]).toMatchObject({ file: 'pick.sos', line: 5, kind: 'drop-rule' });
  expect(report.survivors[0].witness).toEqual({
    program: 'Pick(false, 0, 0)',
    input: '',
    original: 'value: Num(0)',
    mutant: 'stuck: Pick(false, 0, 0)',
  });
});

test('a stated property catches what an example would', async () => {
  const stated = 'property one\n  Pick(true, a, b) --> Num(a)\nproperty two\n  Pick(false, a, b) --> Num(b)';
  const { caught, survivors } = await mutate(parseLanguage(PICK + stated), options);
  expect([caught, survivors]).toEqual([{ one: 2, two: 2, determinism: 4 }, []]);
});

test('a language that already fails is refused', async () => {
  expect(await mutateWithExample('Num(2)')).toEqual([2, expect.stringMatching(/a\.term already fails on pick/)]);
  const overlapping = parseLanguage(PICK.replace('false', '_'));
  await expect(mutate(overlapping, options)).rejects.toThrow('the property `determinism` already fails');
  await expect(mutate(parseLanguage(PICK), { runs: 0 })).rejects.toThrow(InputError);
});

test('a premise is dropped only if nothing needs what it binds', () => {
  const language = parseLanguage(
    'language half\nsyntax E ::= Half(Int) | value Num(Int)\nrule half\n  less(0, n)\n  ---\n  Half(n) --> Num(div(n, 2))',
  );
  expect(mutantsOf(language).map(({ change }) => change)).toEqual([
    'drop the rule',
    'drop the premise `true = less(0, n)`',
    'the premise `true = less(0, n)` becomes `true = less(n, 0)`',
    'the premise `true = less(0, n)` becomes `true = less(1, n)`',
    'the premise `true = less(0, n)` becomes `false = less(0, n)`',
    'the premise `r = div(n, 2)` becomes `r = div(2, n)`',
    'the premise `r = div(n, 2)` becomes `r = div(n, 3)`',
  ]);
});

test('propagation rules go with the rule that they follow from', async () => {
  const lambda = await loadLanguage('lambda');
  const { name } = lambda.rules.find(({ written }) => !written);
  const { build } = mutantsOf(lambda).find(
    ({ rule, kind }) => kind === 'drop-rule' && name.startsWith(`${rule.name}.`),
  );
  const language = build();
  expect(language.rules.map((rule) => rule.name)).not.toContain(name);
  expect(language.rules).toHaveLength(lambda.rules.length - 2);
});

const SIGN = `language sign
syntax E ::= Sign(Int) | Size(Int) | value Num(Int)
function signOf(Int): Int
  signOf(0) = 0
  signOf(n) = 1 where less(0, n)
  signOf(_) = -1
function unused(Int): Int
  unused(n) = n
rule sign
  Sign(n) --> Num(signOf(n))
rule size
  Size(n) --> Num(n)
property zero
  Sign(0) --> Num(0)
`;

test('the clauses of functions are changed too', async () => {
  const report = await mutate(parseLanguage(SIGN), options);
  expect(changes(report)).toEqual(
    expect.arrayContaining([
      'signOf#2: drop the clause',
      'signOf#2: drop the premise `less(0, n)`',
      'signOf#2: the right side becomes `2`',
      'unused#1: drop the clause',
    ]),
  );
  expect(changes(report).filter((change) => change.startsWith('signOf#1'))).toEqual([
    'signOf#1: the left side becomes `signOf(_)`',
  ]);
  const witnessOf = (rule) => report.survivors.find((each) => each.rule === rule && each.kind === 'drop-rule').witness;
  expect(witnessOf('signOf#2')).toMatchObject({
    program: 'Sign(1)',
    original: 'value: Num(1)',
    mutant: 'value: Num(-1)',
  });
  expect(witnessOf('unused#1')).toBeUndefined();
});

test('a program is tried on a mutant only if it can lead to the change', () => {
  const language = parseLanguage(SIGN);
  const reach = (text) => [...reachOf(language, node(language.constructors.get(text), [1n]))].sort();
  expect(reach('Sign')).toEqual(['Num', 'Sign', 'less', 'signOf']);
  expect(reach('Size')).toEqual(['Num', 'Size']);
});

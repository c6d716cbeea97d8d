import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { main } from '../cli/main.js';
import { InputError, check, loadLanguage } from '../index.js';
import { writeReport } from './files.js';
import { formatJunit } from './junit.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-files-'));
afterAll(() => rmSync(folder, { recursive: true }));
const read = (name) => readFileSync(join(folder, name), 'utf8');

const FILES = {
  'coin.sos': `language coin
syntax C ::= Toss | Spin | value Heads | value Tails | runtime Edge
include "more.sos"
rule heads
  Toss --> Heads
rule tails
  Toss --> Spin
`,
  'more.sos': 'include "empty.sos"\nrule spin\n  Spin --> Tails\nrule edge\n  Edge --> Tails\n',
  'empty.sos': '# no rules\ncompanion "coin.js"\n',
  'coin.js': 'export const functions = {};\n',
  'toss.term': 'Toss',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
const coin = await loadLanguage(join(folder, 'coin.sos'));
const options = { seed: 's', runs: 60, only: ['determinism', 'sos-pam', 'examples'] };
const report = await check(coin, { ...options, report: join(folder, 'out'), reportName: 'c' });

test('a check writes five files', () => {
  expect(readdirSync(join(folder, 'out'))).toEqual(['c.html', 'c.json', 'c.junit.xml', 'c.lcov', 'c.rules.txt']);
  expect(read('out/c.html')).toMatch(/rule heads[^]*rule spin[^]*# no rules[^]*The pattern of Toss/);
});

test('a trace has both derivations, and how each goes on', () => {
  expect(report.properties[0].counterexample.trace).toEqual({
    name: 'SOS',
    omitted: 0,
    states: [{ state: 'Toss', rules: [] }],
    branches: [
      { name: 'derivation 1', states: [{ state: 'Heads', rules: ['heads'] }], ending: 'value' },
      {
        name: 'derivation 2',
        states: [
          { state: 'Spin', rules: ['tails'] },
          { state: 'Tails', rules: ['spin'] },
        ],
        ending: 'value',
      },
    ],
  });
});

test('sizes count every program, and `firstCase` is the first in which a rule fires', async () => {
  expect(report.programSizes).toEqual([0, 60]);
  const lambda = await loadLanguage('lambda');
  const rulesIn = async (runs) => (await check(lambda, { seed: 's', from: 1, runs, only: ['determinism'] })).rules;
  const firedIn = async (runs) => (await rulesIn(runs)).filter(({ fired }) => fired > 0).map(({ name }) => name);
  const last = (await rulesIn(60)).filter(({ fired }) => fired > 0).sort((a, b) => b.firstCase - a.firstCase)[0];
  expect(await firedIn(last.firstCase)).not.toContain(last.name);
  expect(await firedIn(last.firstCase + 1)).toContain(last.name);
});

test('lcov gives the line of each rule in its own file', () => {
  const { fired } = report.rules.find(({ name }) => name === 'spin');
  expect(read('out/c.lcov')).toContain(
    `SF:${relative('.', join(folder, 'more.sos'))}\nFN:2,spin\nFN:4,edge\nFNDA:${fired},spin\nFNDA:0,edge\nFNF:2\nFNH:1\n` +
      `DA:2,${fired}\nDA:4,0\nLF:2\nLH:1\nend_of_record\n`,
  );
});

test('JUnit counts the verdicts, and has only characters that XML 1.0 allows', () => {
  const xml = formatJunit({ ...report, seed: '\0\x1b\ud800\uffff<"&\n😀' }, 'c');
  expect(xml).toContain('<testsuite name="c" tests="3" failures="1" errors="0" skipped="1">');
  expect(xml).toContain('value="␀␛\\ud800\\uffff&#60;&#34;&#38;&#10;😀"');
});

test('a name cannot lead out of the folder', async () => {
  writeReport({ ...report, language: '../up' }, join(folder, 'inner'));
  expect(readdirSync(join(folder, 'inner'))).toContain('.._up.json');
  await expect(check(coin, { reportName: '../up' })).rejects.toThrow(InputError);
});

test.each([
  ['more.sos', 'included file'],
  ['empty.sos', 'included file'],
  ['coin.js', 'companion'],
])('cfg --output does not overwrite %s', async (name, role) => {
  let err = '';
  const [lang, program, output] = ['coin.sos', 'toss.term', name].map((file) => join(folder, file));
  const status = await main(['cfg', lang, program, '--output', output], { err: (text) => (err += text) });
  expect([status, err, read(name)]).toEqual([2, expect.stringContaining(`would overwrite the ${role}`), FILES[name]]);
});

test('a counterexample of a semantics or a property that is gone is named and kept', async () => {
  const stored = JSON.parse(readFileSync('properties/end-to-end/stored/counterexample-1.json', 'utf8'));
  const fitting = { ...stored, semantics: 'coin.sos', terms: [{ sort: 'C', term: 'Toss' }] };
  const changes = { a: { semantics: 'renamed.sos' }, b: { property: 'gone' }, c: { semantics: 'more.sos' } };
  mkdirSync(join(folder, 'counterexamples'));
  for (const [name, change] of Object.entries(changes))
    writeFileSync(join(folder, `counterexamples/${name}.json`), JSON.stringify({ ...fitting, ...change }));
  const { warnings } = await check(coin, { ...options, runs: 1 });
  expect(warnings.filter((warning) => warning.includes('not replayed'))).toEqual([
    expect.stringMatching(/a\.json .* saved for renamed\.sos/),
    expect.stringMatching(/b\.json .* a property `gone`/),
  ]);
  expect(readdirSync(join(folder, 'counterexamples'))).toEqual(['a.json', 'b.json', 'c.json']);
});

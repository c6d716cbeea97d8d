// No output replaces an input, and no failed write costs a verdict.
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { InputError, check, loadLanguage } from '../index.js';
import { main } from './main.js';

const FILES = {
  'table.sos': `language table
companion "table.js"
syntax E ::= Look(Int) | value Num(Int)
native function look(Int): Int
rule look
  Look(n) --> Num(look(n))`,
  'table.js': `import { readFileSync } from 'node:fs';
import data from './table.json';
import { plus } from './plus.js';
const scale = BigInt(readFileSync(new URL('scale.txt', import.meta.url), 'utf8'));
export const functions = { look: (n) => plus(n * scale, data.offset) };`,
  'table.json': '{"offset": 7}',
  'plus.js': 'export const plus = (a, b) => a + BigInt(b);',
  'scale.txt': '2',
  'look.term': 'Look(1)',
  'programs/one.term': 'Look(1)',
  'programs/one.result': 'Num(9)',
  'counterexamples/old.json': '{}',
  'coin/coin.sos': 'language coin\nsyntax C ::= Toss | value A | value B\nrule a\n  Toss --> A\nrule b\n  Toss --> B',
};
const QUICK = ['--seed', 's', '--runs', '5', '--only', 'determinism'];

let folder;
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name), 'utf8');
function write(name, text) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), text);
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'stepcheck-outputs-'));
  for (const [name, text] of Object.entries(FILES)) write(name, text);
});
afterEach(() => rmSync(folder, { recursive: true }));

async function stepcheck(args, onOut = () => {}) {
  let [out, err] = ['', ''];
  const status = await main(args, { out: (text) => (onOut(), (out += text)), err: (text) => (err += text) });
  return { status, out, err };
}

test.each(Object.keys(FILES).filter((name) => !name.startsWith('coin')))('--output keeps %s', async (name) => {
  const [lang, program] = [at('table.sos'), at('look.term')];
  for (const command of [
    ['cfg', lang, program],
    ['flow', program, '--language', lang],
  ]) {
    const { status, err } = await stepcheck([...command, '--output', at(name)]);
    expect([status, err, read(name)]).toEqual([2, expect.stringContaining('would overwrite the'), FILES[name]]);
  }
});

test('--output replaces its own earlier file, beside the examples too', async () => {
  const args = ['cfg', at('table.sos'), at('look.term'), '--output', at('programs/one.dot')];
  expect([(await stepcheck(args)).status, (await stepcheck(args)).status]).toEqual([0, 0]);
});

test('a report that would replace an imported file is refused before any language is checked', async () => {
  const result = await stepcheck(['check', at('coin'), at('table.sos'), ...QUICK, '--report', folder]);
  expect(result).toEqual({ status: 2, out: '', err: expect.stringContaining('would overwrite the imported file') });
  await expect(check(await loadLanguage(at('table.sos')), { report: folder })).rejects.toThrow('imported file');
  expect(read('table.json')).toBe(FILES['table.json']);
});

test.each(['json', 'html', 'lcov', 'junit.xml', 'rules.txt'])('a report replaces only its own .%s', async (end) => {
  const [coin, options] = [await loadLanguage(at('coin')), { runs: 5, only: ['determinism'], report: at('r') }];
  await check(coin, options);
  await check(coin, options);
  write(`r/coin.${end}`, '{"mine": 1}');
  await expect(check(coin, options)).rejects.toThrow(`coin.${end} is not a report`);
  expect(read(`r/coin.${end}`)).toBe('{"mine": 1}');
});

test('a merged report does not replace that of a shard', async () => {
  const { out } = await stepcheck(['check', at('coin'), ...QUICK, '--shard', '1/1', '--json']);
  write('coin.json', out);
  const { status } = await stepcheck(['merge', at('coin.json'), '--report', folder]);
  expect([status, read('coin.json')]).toEqual([2, out]);
});

test.each([
  ['a file', () => write('r', '')],
  ['a link to nowhere', () => symlinkSync(at('no/where'), at('r'))],
  ['a folder in the way of a file', () => write('r/coin.html/a', '')],
])('--report is refused first at %s', async (_, prepare) => {
  prepare();
  const result = await stepcheck(['check', at('coin'), ...QUICK, '--report', at('r')]);
  expect(result).toEqual({ status: 2, out: '', err: expect.stringContaining('cannot write a report') });
});

test('where nothing can be saved, --save is refused first, and the library warns', async () => {
  write('coin/counterexamples', '');
  const cannot = expect.stringContaining('cannot save counterexamples');
  expect(await stepcheck(['check', at('coin'), ...QUICK, '--save'])).toEqual({ status: 2, out: '', err: cannot });
  const { ok, warnings } = await check(await loadLanguage(at('coin')), { runs: 5, save: true });
  expect([ok, warnings.at(-1)]).toEqual([false, cannot]);
});

test('a folder that is lost during the check costs no verdict', async () => {
  const args = ['check', at('coin'), at('table.sos'), ...QUICK, '--report', at('r')];
  expect(await stepcheck(args, () => write('r', ''))).toEqual({
    status: 2,
    out: expect.stringMatching(/^coin, seed s[^]*\ntable, seed s/),
    err: expect.stringContaining('cannot write a report'),
  });
});

test('output that cannot be written costs no report', async () => {
  const { status } = await stepcheck(['check', at('coin'), ...QUICK, '--report', at('r')], () => {
    throw new InputError('the disk is full');
  });
  expect([status, readdirSync(at('r')).length]).toEqual([2, 5]);
});

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { InputError, check, loadLanguage, parseLanguage } from '../index.js';

const coin = parseLanguage(
  'language coin\nsyntax C ::= Toss | value Heads | value Tails\nrule heads\n  Toss --> Heads\nrule tails\n  Toss --> Tails',
);

test('a failure is reported, and a language given as text has nowhere to save it', async () => {
  const { ok, properties } = await check(coin, { seed: 's', only: ['determinism'], save: true });
  expect(ok).toBe(false);
  expect(properties[0].counterexample).toMatchObject({ program: 'Toss', size: 1, rules: ['heads', 'tails'] });
  expect(properties[0].counterexample.file).toBeUndefined();
});

test('a number as the seed means what its text does', async () => {
  const [imp, options] = [await loadLanguage('imp'), { runs: 10, only: ['progress'] }];
  expect(await check(imp, { ...options, seed: 42 })).toEqual(await check(imp, { ...options, seed: '42' }));
});

test('`report` writes the report that is returned', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-check-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const report = await check(coin, { runs: 5, report: folder });
  expect(JSON.parse(readFileSync(join(folder, 'coin.json'), 'utf8'))).toEqual(report);
  expect(readFileSync(join(folder, 'coin.rules.txt'), 'utf8')).toMatch(/^ +\d+ {2}heads {2}semantics\.sos:3\n/);
});

test.each([
  { runs: 0 },
  { runs: 1.5 },
  { time: -1 },
  { from: 2 ** 53 - 2 },
  { from: 2 ** 53 - 2, time: 1 },
  { from: 2, runs: 2 ** 53 - 1 },
  { seed: 's', time: 1, shard: { index: 2 ** 52, count: 2 ** 52 } },
  { time: Infinity },
  { only: [] },
  { only: 'progress' },
  { only: ['x'] },
])('%o is refused', (options) => expect(check(coin, options)).rejects.toThrow(InputError));

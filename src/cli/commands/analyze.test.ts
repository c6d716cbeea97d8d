import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { main } from '../main.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function analyze(lang, name, text, ...flags) {
  const file = join(folder, name);
  writeFileSync(file, text);
  let shown = '';
  const show = (more) => (shown += more);
  const status = await main(['analyze', lang, file, ...flags], { out: show, err: show, read() {}, color: false });
  return [status, shown.replaceAll(file, name)];
}

test('constants are listed by place', async () => {
  const listed = (text) => analyze('imp', 'a.imp', text, '--analysis', 'constants');
  expect(await listed('x := 1 + 2;\nwrite x')).toEqual([0, 'a.imp:2:7: x = 3\n']);
  expect(await listed('x := read; write x')).toEqual([0, 'no variable read is known to be constant\n']);
});

test('a proof that fails still has status 0', async () => {
  const text = 'b := read < 5; if b then write "("; write 1; if b then write ")"';
  const flags = ['--analysis', 'parens', '--json'];
  const [status, shown] = await analyze('imp', 'a.imp', text, ...flags);
  expect([status, JSON.parse(shown).balanced]).toEqual([0, false]);
  const [, tracked] = await analyze('imp', 'a.imp', text, ...flags, '--track', 'b');
  expect(JSON.parse(tracked)).toEqual({ analysis: 'parens', balanced: true });
});

test('bad usage has status 2', async () => {
  expect(await analyze('imp', 'a.term', 'Skip')).toEqual([2, expect.stringContaining('--analysis')]);
  expect(await analyze('lambda', 'a.term', 'Num(1)', '--analysis', 'parens')).toEqual([
    2,
    expect.stringContaining('lambda has no transfer functions'),
  ]);
});

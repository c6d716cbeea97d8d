// However a check is divided, its result is the same.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { afterAll, describe, expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { main } from '../../src/cli/main.js';
import { check, loadLanguage, merge } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { subjectAt } from '../support/subjects.js';

const FAULTY = 'properties/planted/faulty/operands-swapped.sos';
const COMMAND = ['--no-warnings', '--import', './src/cli/ts-node.js', 'src/cli/bin.ts'];
const [faulty, lambda] = await Promise.all([FAULTY, 'lambda'].map(loadLanguage));
const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const shardsOf = (language, options, count) =>
  Promise.all(Array.from({ length: count }, (_, i) => check(language, { ...options, shard: { index: i + 1, count } })));

async function cli(args, extra = {}) {
  let [out, err] = ['', ''];
  const status = await main(args, {
    out: (text) => (out += text),
    err: (text) => (err += text),
    read: () => undefined,
    color: false,
    ...extra,
  });
  return { status, out, err };
}

test('batches give what one pass over the cases does', async () => {
  expect(await check(faulty, { seed: 'a', runs: 130 })).toEqual(
    checkSubject(subjectAt(FAULTY), { seed: 'a', runs: 130 }),
  );
});

test.each([
  ['a sound language', lambda, { runs: 90 }],
  ['several failures', faulty, { runs: 130 }],
  ['one property, which ends the check', faulty, { runs: 130, only: ['invertibility'] }],
  ['fewer runs than shards', lambda, { runs: 2 }],
])('four merged shards equal one whole run: %s', async (_, language, options) => {
  const shards = await shardsOf(language, { seed: 'a', ...options }, 4);
  const whole = await check(language, { seed: 'a', ...options });
  expect(JSON.stringify(merge(shards.toReversed()), null, 2)).toBe(JSON.stringify([whole], null, 2));
});

test('two workers give the result of one thread', async () => {
  const args = ['check', FAULTY, '--seed', 'a', '--runs', '130', '--json', '--jobs', '2'];
  const { status, stdout } = spawnSync(process.execPath, [...COMMAND, ...args], { cwd: ROOT, encoding: 'utf8' });
  expect([status, stdout]).toEqual([1, `${JSON.stringify(await check(faulty, { seed: 'a', runs: 130 }), null, 2)}\n`]);
});

test('two workers find the mutants that one thread finds', async () => {
  const args = ['mutate', 'stlc', '--seed', 'a', '--runs', '10', '--json'];
  const { status, stdout } = spawnSync(process.execPath, [...COMMAND, ...args, '--jobs', '2'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, (await cli(args)).out]);
  expect(JSON.parse(stdout).survivors.length).toBeGreaterThan(0);
});

test('two commands that write one report at once leave whole files', async () => {
  const folder = join(scratch, 'shared');
  const args = ['check', 'lambda', '--runs', '5', '--only', 'progress', '--report', folder, '--seed'];
  const children = ['a', 'b'].map((seed) =>
    spawn(process.execPath, [...COMMAND, ...args, seed], { cwd: ROOT, stdio: 'ignore' }),
  );
  expect((await Promise.all(children.map((child) => once(child, 'close')))).map(([status]) => status)).toEqual([0, 0]);
  expect(readdirSync(folder)).toEqual(['html', 'json', 'junit.xml', 'lcov', 'rules.txt'].map((end) => `lambda.${end}`));
  const written = JSON.parse(readFileSync(join(folder, 'lambda.json'), 'utf8'));
  expect(written).toEqual(await check(lambda, { seed: written.seed, runs: 5, only: ['progress'] }));
});

describe('merge', () => {
  const file = (name, content) => {
    writeFileSync(join(scratch, name), typeof content === 'string' ? content : JSON.stringify(content));
    return join(scratch, name);
  };

  test('reads what `check --report` wrote, and fails if a shard did', async () => {
    const args = ['check', FAULTY, '--seed', 'a', '--runs', '60', '--only', 'invertibility,progress'];
    for (const shard of ['1/2', '2/2']) await cli([...args, '--shard', shard, '--report', scratch]);
    const merged = await cli(['merge', join(scratch, 'imp.1-of-2.json'), join(scratch, 'imp.2-of-2.json')]);
    expect(merged).toEqual({ ...(await cli(args)), status: 1 });
  });

  test('refuses what is not a whole set of shards', async () => {
    const [one, two] = await shardsOf(lambda, { seed: 'a', runs: 4 }, 2);
    const mistakes = [
      [[one], /shard 2\/2 is missing/],
      [[one, one, two], /shard 1\/2 is given twice/],
      [[one, { ...two, seed: 'b' }], /different seeds/],
      [[one, { ...two, rules: [] }], /different rules/],
      [[{ ...one, shard: undefined }], /not the report of a `--shard`/],
      [[file('a.json', '{')], /a.json is not JSON/],
      [[file('b.json', '[]')], /has no `version`/],
      [[file('c.json', { ...one, version: 2 })], /needs a newer stepcheck/],
      [[file('d.json', { ...one, rules: [{ name: 'r' }] })], /`report.rules\[0\].file` is missing/],
    ];
    for (const [reports, message] of mistakes) expect(() => merge(reports)).toThrow(message);
  });
});

test.each([
  [['--shard', '1/2'], 'needs a seed'],
  [['--seed', 'a', '--shard', '3/2'], 'I from 1 to N'],
  [['--seed', 'a', '--shard', 'half'], 'I from 1 to N'],
  [['--jobs', '0'], 'the number of jobs'],
])('check %j is refused', async (flags, message) => {
  expect(await cli(['check', 'lambda', ...flags])).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});

test('an aborted check keeps what it has found', async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction >= 100 / 1e6 && controller.abort();
  const report = await check(faulty, { seed: 'a', runs: 1e6, signal: controller.signal, onProgress });
  expect(report).toEqual({ ...(await check(faulty, { seed: 'a', runs: 100 })), interrupted: true });
  expect(report.ok).toBe(false);
});

test('Ctrl-C prints the result so far', async () => {
  const child = spawn(
    process.execPath,
    [...COMMAND, 'check', FAULTY, 'lambda', '--only', 'invertibility', '--seed', 'a', '--runs', '1e8'],
    { cwd: ROOT },
  );
  let out = '';
  // The first language fails at once, and its report shows that the second has begun.
  child.stdout.on('data', (text) => (out += text).endsWith('1 failed\n') && child.kill('SIGINT'));
  expect((await once(child, 'close'))[0]).toBe(1);
  expect(out).toMatch(/imp, seed a\n[^]*lambda, seed a, interrupted\n.*\n.*invertibility/);
});

test('a terminal gets a progress bar', async () => {
  const screen = Object.assign(new PassThrough(), { isTTY: true, columns: 80 });
  await cli(['check', 'lambda', '--runs', '50', '--only', 'progress'], { screen: () => screen });
  expect(String(screen.read())).toMatch(/lambda [█░]+ \d+%/);
});

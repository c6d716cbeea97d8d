// What only a process of its own can show: endless loops in a companion, a full heap, a closed pipe, and limits in worker threads.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-runaway-'));
const HEAD = 'language l\nsyntax E ::= Go(Int) | More(E) | value Num(Int)\n';
const NATIVE = `${HEAD}companion "l.js"\nnative function f(Int): Int\nrule go\n  Go(n) --> Num(f(n))\nrule more\n  More(e) --> e`;
const SANE = 'const spin = () => { for (;;); };\nexport const functions = { f: (n) => n };\n';

beforeAll(() => {
  for (const name of ['node_modules', 'corpora', 'package.json']) symlinkSync(resolve(name), join(folder, name));
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '--outDir', join(folder, 'dist')]);
  writeFileSync(join(folder, 'p.term'), 'Go(1)');
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

function stepcheck(line, semantics, companion = '', nodeFlags = []) {
  writeFileSync(join(folder, 'l.sos'), semantics);
  writeFileSync(join(folder, 'l.js'), SANE + companion);
  const args = [...nodeFlags, 'dist/cli/bin.js', ...line.split(' ')];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 120_000, killSignal: 'SIGKILL' });
}

test.each([
  ['derive l.sos', 'spin();', 'loading l.js'],
  ['run l.sos p.term', 'functions.f = spin;', '`functions.f` of l.js'],
  ['check l.sos --jobs 2', 'functions.f = spin;', '`functions.f` of l.js'],
  ['check l.sos', 'export const print = spin, properties = { no: () => false };', '`print` of l.js'],
  ['mutate l.sos', 'export const properties = { mine: spin };', '`properties.mine` of l.js'],
  ['cfg l.sos p.term --projection p', 'export const projections = { p: spin };', '`projections.p` of l.js'],
  [
    'cfg l.sos p.term --abstraction a',
    'export const abstractions = { a: { call: spin } };',
    '`abstractions.a.call` of l.js',
  ],
  [
    'analyze l.sos p.term --analysis constants',
    'export const analyses = { prepare: spin, literal() {}, leave() {}, reads() {} };',
    '`analyses.prepare` of l.js',
  ],
])('`%s` names the loop in `%s`', (line, companion, name) => {
  expect(stepcheck(`${line} --limit companion-seconds=2`, NATIVE, companion)).toMatchObject({
    status: 3,
    stderr: `limit: ${name} did not return within the limit of 2 s; --limit companion-seconds=N raises it\n`,
  });
});

test('the limit is on one call, not on all together', () => {
  const slow = 'functions.f = (n) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100), n + 1n);';
  const counting = NATIVE.replace('Num(f(n))', 'Go(f(n))');
  const { stdout } = stepcheck('run l.sos p.term --json --max-steps 40 --limit companion-seconds=2', counting, slow);
  expect(JSON.parse(stdout).status).toBe('limit');
});

test.each([
  ['am', `${HEAD}rule go\n  Go(n) --> More(Go(n))\nrule more\n  e --> e'\n  ---\n  More(e) --> More(e')`],
  ['sos', `${HEAD}function f(Int): Int\n  f(n) = f(add(n, n))\nrule go\n  Go(n) --> Num(f(n))`],
])('a run on the %s ends before the heap is full', (machine, semantics) => {
  const { status, stderr } = stepcheck(`run l.sos p.term --machine ${machine}`, semantics, '', [
    '--max-old-space-size=128',
  ]);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^limit: .* 128 MB of memory; NODE_OPTIONS=.*\n$/)]);
});

test('limits reach the workers and the replay command', () => {
  const looping = `${HEAD}function f(Int): Int\n  f(n) = f(n)\nrule go\n  Go(n) --> Num(f(n))`;
  const report = JSON.parse(
    stepcheck('check l.sos --seed a --runs 50 --jobs 2 --json --limit case-calls=77', looping).stdout,
  );
  expect(report.warnings).toContainEqual(expect.stringContaining('within the limit of 77 calls'));
  expect(report.properties.find(({ name }) => name === 'progress').counterexample.replay).toContain('case-calls=77');
});

test('the oracle is given as long as its limit says', () => {
  writeFileSync(join(folder, 'slow.cjs'), 'setTimeout(() => {}, 60_000);');
  const line = 'check l.sos --seed a --runs 1 --only oracle --oracle node\tslow.cjs --limit oracle-seconds=1';
  expect(stepcheck(line, NATIVE).stdout).toContain('did not end within 1 s; --limit oracle-seconds=N raises it');
});

async function statusUnread(line, semantics) {
  writeFileSync(join(folder, 'l.sos'), semantics);
  const child = spawn(process.execPath, ['dist/cli/bin.js', ...line.split(' ')], { cwd: folder, timeout: 60_000 });
  child.stdout.destroy();
  child.stderr.destroy();
  return (await once(child, 'exit'))[0];
}

const printing = (next) => `${HEAD}rule go\n  print(show(n))\n  ---\n  Go(n) --> ${next}`;

test.each([
  ['run l.sos p.term', 'Num(n)', 0],
  ['run l.sos p.term --trace', 'More(Num(n))', 1],
  ['run l.sos p.term --max-steps 99', 'Go(n)', 3],
  ['run l.sos none.term', 'Go(n)', 2],
  ['run l.sos p.term', 'Go(n)', 141],
])('with no reader, `%s` that steps to %s has status %i', async (line, next, status) => {
  expect(await statusUnread(line, printing(next))).toBe(status);
});

test('with no reader, a check still fails and writes every report', async () => {
  const twoWays = `${printing('Num(0)')}\nrule other\n  Go(n) --> Num(1)`;
  expect(await statusUnread('check l.sos l.sos --runs 20 --report unread', twoWays)).toBe(1);
  expect(readdirSync(join(folder, 'unread'))).toHaveLength(10);
});

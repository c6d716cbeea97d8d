// What only a process of its own can show: endless loops in a companion, a full heap, a closed pipe, and limits in worker threads.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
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

function stepcheck(line, semantics, companion = '', nodeFlags = [], variables = {}) {
  writeFileSync(join(folder, 'l.sos'), semantics);
  writeFileSync(join(folder, 'l.js'), SANE + companion);
  const args = [...nodeFlags, 'dist/cli/bin.js', ...line.split(' ')];
  return spawnSync(process.execPath, args, {
    cwd: folder,
    env: { ...process.env, ...variables },
    encoding: 'utf8',
    timeout: 120_000,
    killSignal: 'SIGKILL',
  });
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

const GROWING =
  'language l\nsyntax E ::= Go(Int) | Keep(Int, List(T)) | value Done\nsyntax T ::= Leaf(Int) | Pair(T, T)\n';
const keeping = (first, item, functions = '') =>
  `${GROWING}${functions}rule go\n  Go(n) --> Keep(${first}, [])\nrule keep\n  Keep(n, l) --> Keep(add(n, 1), [${item}, ..l])`;
const TREE = 'function tree(Int): T\n  tree(0) = Leaf(0)\n  tree(n) = Pair(tree(sub(n, 1)), tree(sub(n, 1)))\n';
const POWER = 'function power(Int): Int\n  power(0) = 2\n  power(n) = mul(m, m) where m = power(sub(n, 1))\n';

test.each([
  ...['sos', 'pam', 'am'].flatMap((machine) => [
    [machine, keeping('n', 'Leaf(n)')],
    [machine, keeping('n', 'tree(14)', TREE)],
    [machine, keeping('power(23)', 'Leaf(n)', POWER)],
  ]),
  ['am', keeping('n', 'tree(22)', TREE)],
  ['am', keeping('n', Array(200).fill('Leaf(n)').join(', '))],
  ['am', `${HEAD}rule go\n  Go(n) --> More(Go(n))\nrule more\n  e --> e'\n  ---\n  More(e) --> More(e')`],
  ['sos', `${HEAD}function f(Int): Int\n  f(n) = f(add(n, n))\nrule go\n  Go(n) --> Num(f(n))`],
])('run %# on the %s ends before the heap is full', (machine, semantics) => {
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

const LATE = 'code that a companion or a grammar left running';
const FAILING = 'export const properties = { no: () => false };';
const CHECK = 'check l.sos --seed a --runs 60';

test.each(
  ['exit(0)', 'reallyExit(0)', 'abort()', 'kill(process.pid)'].flatMap((call) => [
    [call, 'derive l.sos', `globalThis.process.${call};`],
    [call, 'run l.sos p.term', `const real = globalThis.process; functions.f = () => real.${call};`],
    [call, `${CHECK} --jobs 2`, `functions.f = () => globalThis.process.${call};`],
  ]),
)('process.%s is an error in `%s`', (call, line, companion) => {
  const { status, stderr } = stepcheck(line, NATIVE, companion);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`it called process.${call.split('(')[0]}(`)]);
});

test.each([
  ['setInterval(() => {}, 1000);', 1, ''],
  ['globalThis.setInterval(() => {}, 1000);', 1, ''],
  ['process.on("exit", () => (process.exitCode = 0));', 1, ''],
  ['queueMicrotask(() => globalThis.process.exit(0));', 1, 'a timer of l.js threw Error: it called process.exit(0)'],
  ['Promise.reject(new Error("late"));', 2, `error: ${LATE} threw Error: late\n`],
  ['Promise.resolve().then(() => globalThis.process.exit(0));', 2, `error: ${LATE} ended the process with status 0\n`],
])('after `%s` a failed check has status %i', (companion, expected, message) => {
  const { status, stderr } = stepcheck(CHECK, NATIVE, FAILING + companion);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^ +at /m);
});

test.each([
  ['Promise.reject(new Error("late"))', 2, `error: ${LATE} threw Error: late`],
  ['Promise.resolve().then(() => globalThis.process.exit(0))', 2, `error: ${LATE} threw Error: it called process.exit`],
  ['for (const all = []; ; ) all.push(Array(99).fill(0))', 3, 'limit: a worker nearly filled the limit of 128 MB'],
])('`%s` in a worker gives status %i', (code, expected, message) => {
  const companion = `if (!require('node:worker_threads').isMainThread) ${code};`;
  const { status, stderr } = stepcheck(`${CHECK} --jobs 2`, NATIVE, companion, ['--max-old-space-size=128']);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
});

test.each([
  ['start = &{ for (;;); } .*', 3, 'a predicate, initializer or rule of l.peggy did not return'],
  ['{ for (;;); }\nstart = .*', 3, 'a predicate, initializer or rule of l.peggy did not return'],
  ['{{ for (;;); }}\nstart = .*', 3, 'loading l.peggy did not return'],
  ['start = .* { globalThis.process.exit(0); }', 2, 'it called process.exit(0)'],
  ['start = !{ globalThis.process.exit(0); } .*', 2, 'it called process.exit(0)'],
])('the grammar %j gives status %i', (grammar, expected, message) => {
  writeFileSync(join(folder, 'l.peggy'), grammar);
  writeFileSync(join(folder, 'p.l'), 'go');
  const { status, stderr } = stepcheck('run l.sos p.l --limit companion-seconds=2', `${NATIVE}\ngrammar "l.peggy"`);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
});

test.each([
  [[], { TS_NODE_COMPILER_OPTIONS: '{', TS_NODE_PROJECT: 'none.json', TS_NODE_TYPE_CHECK: 'true', TS_NODE_DEBUG: '1' }],
  [['--require', 'ts-node'], { TS_NODE_COMPILER_OPTIONS: '{"noSuch": 1}', TS_NODE_TYPE_CHECK: 'true' }],
])('with %j, the variables of ts-node have no effect', (flags, variables) => {
  const fresh = { ...variables, STEPCHECK_CACHE: mkdtempSync(join(folder, 'cache-')) };
  expect(stepcheck('run l.sos p.term', NATIVE, '', flags, fresh)).toMatchObject({ status: 0, stderr: 'Num(1)\n' });
});

function languageIn(name, files) {
  mkdirSync(join(folder, name, 'programs'), { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
}

/** Sends Ctrl-C to the command and all that it has started, as a terminal does, once the file `ready` exists. */
async function interrupted(args, ready, times = 1) {
  const child = spawn(process.execPath, ['dist/cli/bin.js', 'check', ...args], { cwd: folder, detached: true });
  let out = '';
  child.stdout.on('data', (text) => (out += text));
  const closed = once(child, 'close');
  while (!existsSync(join(folder, ready)) && child.exitCode === null) await setTimeout(20);
  for (let i = 0; i < times; i++) process.kill(-child.pid, 'SIGINT');
  const [status, signal] = await closed;
  return { status: signal === 'SIGINT' ? 130 : status, out };
}

test.each([
  ['exits with 130', "process.on('SIGINT', () => process.exit(130));", [], 1],
  ['is hit twice', '', [], 2],
  ['runs in a worker', "process.on('SIGINT', () => process.exit(130));", ['--jobs', '2'], 1],
])('Ctrl-C is no counterexample when the oracle %s', async (name, handler, flags, times) => {
  const own = name.replaceAll(' ', '-');
  languageIn(own, {
    'l.sos': `${HEAD}rule go\n  print("a")\n  ---\n  Go(n) --> Num(n)\nrule more\n  More(e) --> e\n`,
    'oracle.cjs': `${handler} require('node:fs').writeFileSync('${own}/ready', ''); setTimeout(() => {}, 9000);`,
  });
  const oracle = `${JSON.stringify(process.execPath)} ${own}/oracle.cjs`;
  const { status, out } = await interrupted(
    [own, '--only', 'oracle', '--oracle', oracle, '--save', ...flags],
    `${own}/ready`,
    times,
  );
  expect([status, out.includes('failed'), existsSync(join(folder, own, 'counterexamples'))]).toEqual([
    130,
    false,
    false,
  ]);
});

test.each([[[]], [['--jobs', '2']]])(
  'Ctrl-C stops an example that would never end, with the flags %j',
  async (flags) => {
    const own = `endless${flags.length}`;
    languageIn(own, {
      'l.sos': `${HEAD}companion "l.js"\nnative function f(Int): Int\nrule go\n  Go(n) --> Go(f(n))\nrule more\n  More(e) --> e\n`,
      'l.js': `import { writeFileSync } from 'node:fs';
      export const functions = { f: (n) => (n === 1000n && writeFileSync('${own}/ready', ''), n + 1n) };`,
      'programs/a.term': 'Go(0)',
    });
    const { status, out } = await interrupted(
      [own, '--only', 'examples', '--limit', 'example-steps=1e13', ...flags],
      `${own}/ready`,
    );
    expect([status, out]).toEqual([130, expect.stringMatching(/interrupted\n.*\n {2}~ examples +0 held +1 undecided/)]);
  },
);

test('an example that fills the heap reaches the memory limit', () => {
  languageIn('grow', {
    'grow.sos':
      'language grow\nsyntax E ::= Grow(Int, List(Int)) | value Done\nrule grow\n  Grow(n, l) --> Grow(add(n, 1), [n, ..l])\n',
    'programs/a.term': 'Grow(0, [])',
  });
  const { status, stderr } = stepcheck('check grow --only examples --limit example-steps=1e12', '', '', [
    '--max-old-space-size=128',
  ]);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^limit: .*MB of memory/)]);
});

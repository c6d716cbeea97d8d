// The habit itself: put a semantics under corpora/, run the tests, read the verdict.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { check, loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';

const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function folderWith(name, faulty) {
  mkdirSync(join(scratch, name, 'counterexamples'), { recursive: true });
  cpSync(join(ROOT, 'properties/planted/faulty', faulty), join(scratch, name, 'mylang.sos'));
  return join(scratch, name);
}

test('a faulty semantics fails the suite, with its counterexample on screen and saved', () => {
  const folder = folderWith('corpora/mylang', 'side-condition-dropped.sos');
  mkdirSync(join(scratch, 'corpora/broken'));
  writeFileSync(join(scratch, 'corpora/broken/broken.sos'), 'language broken\nsyntax S ::= A(T)\n');
  const env = {
    STEPCHECK_CORPORA: join(scratch, 'corpora'),
    STEPCHECK_REPORTS: join(scratch, 'reports'),
    STEPCHECK_RUNS: '100',
    NO_COLOR: '1',
  };
  const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [vitest, 'run', 'properties/languages/languages.test.ts'],
    {
      cwd: ROOT,
      env: { ...process.env, ...env },
      encoding: 'utf8',
    },
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/program: IfZero\(Num\(0\), Num\(\d\), Num\(\d\)\) {2}\(size 4, the smallest\)/);
  expect(stderr).toMatch(/broken.sos:2:16: unknown sort `T`/);
  expect(stdout).toMatch(/- examples +skipped[^]*✗ determinism +failed[^]*✓ sos-pam +passed/);
  expect(readdirSync(join(folder, 'counterexamples'))).toEqual([expect.stringMatching(/^determinism-\w+\.json$/)]);
  expect(readFileSync(join(scratch, 'reports/mylang.rules.txt'), 'utf8')).toMatch(/\d+ +if-zero +mylang.sos:\d+/);
});

test('no failure in a report leaves the suite green', () => {
  const folder = join(scratch, 'helper');
  mkdirSync(folder);
  const declare = (name, options) =>
    `await testLanguage(${JSON.stringify(join(ROOT, `properties/end-to-end/verdicts/${name}.sos`))}, ${JSON.stringify({ save: false, runs: 5, ...options })});`;
  const lines = [
    `import { testLanguage } from ${JSON.stringify(join(ROOT, 'src/vitest.ts'))};`,
    declare('say', { oracle: 'echo wrong' }),
    declare('cut-off', { only: ['long-run-ends'], requireCoverage: true }),
    declare('one-branch', { only: ['may-go-right'], runs: 50, requireCoverage: true }),
  ];
  writeFileSync(join(folder, 'own.test.mts'), lines.join('\n'));
  const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
  const { status, stdout } = spawnSync(process.execPath, [vitest, 'run', '--reporter', 'json'], {
    cwd: folder,
    encoding: 'utf8',
  });
  const failed = JSON.parse(stdout).testResults[0].assertionResults.filter((result) => result.status === 'failed');
  expect([status, ...failed.map(({ fullName }) => fullName.replace(/.*\//, ''))]).toEqual([
    1,
    'say.sos oracle',
    'cut-off.sos rule coverage',
  ]);
});

test('a counterexample of format version 1 is replayed first, and passes once the semantics is mended', async () => {
  const folder = folderWith('replay', 'side-condition-dropped.sos');
  cpSync(join(ROOT, 'properties/end-to-end/stored/counterexample-1.json'), join(folder, 'counterexamples/saved.json'));
  const first = async () =>
    (await check(await loadLanguage(join(folder, 'mylang.sos')), { runs: 1, only: ['determinism'] })).properties[0];
  expect(await first()).toMatchObject({
    cases: 1,
    counterexample: { program: 'IfZero(Num(0), Num(7), Num(8))', file: expect.stringMatching(/saved.json$/) },
  });
  cpSync(join(ROOT, 'corpora/lambda/lambda.sos'), join(folder, 'mylang.sos'));
  expect(await first()).toMatchObject({ cases: 2, status: 'passed' });
});

test('a saved file that cannot be replayed is named and kept', async () => {
  const folder = folderWith('stale', 'lockstep.sos');
  const good = JSON.parse(readFileSync(join(ROOT, 'properties/end-to-end/stored/counterexample-1.json'), 'utf8'));
  const files = {
    'a.json': ['{', 'not JSON'],
    'b.json': [JSON.stringify({ ...good, version: 99 }), 'needs a newer stepcheck'],
    'c.json': [JSON.stringify({ ...good, terms: [{ sort: 'Exp', term: 'Gone' }] }), 'unknown constructor `Gone`'],
    'd.json': [JSON.stringify({ ...good, input: 3 }), '`input` is missing or of the wrong type'],
    'e.json': [JSON.stringify({ ...good, stated: true }), 'no longer states'],
    'f.json': [JSON.stringify({ ...good, terms: [] }), 'not of the sorts'],
  };
  for (const [name, [text]] of Object.entries(files)) writeFileSync(join(folder, 'counterexamples', name), text);
  const { warnings } = await check(await loadLanguage(join(folder, 'mylang.sos')), { runs: 1 });
  expect(warnings.slice(0, 6)).toEqual(
    Object.entries(files).map(([name, [, why]]) => expect.stringMatching(`${name} was not replayed: .*${why}`)),
  );
  expect(readdirSync(join(folder, 'counterexamples'))).toEqual(Object.keys(files));
});

test.each([
  ['another output', 'Write(Num(1))', '.out', '2', /expected at line 1: "2"\n.*printed: +"1"/],
  ['another result', 'Write(Num(1))', '.result', 'Write(Num(1))', /ended with another term/],
  ['a run that sticks', 'Write(Var(x))', '.out', '', /got stuck/],
])('examples catches %s', async (name, program, extension, expected, explanation) => {
  const folder = join(scratch, name);
  mkdirSync(join(folder, 'programs'), { recursive: true });
  cpSync(join(ROOT, 'corpora/imp'), folder, { recursive: true, filter: (path) => !path.endsWith('programs') });
  writeFileSync(join(folder, 'programs/one.term'), program);
  writeFileSync(join(folder, `programs/one${extension}`), expected);
  const { properties } = await check(await loadLanguage(join(folder, 'imp.sos')), { only: ['examples'] });
  expect(properties).toMatchObject([
    { status: 'failed', counterexample: { program, explanation: expect.stringMatching(explanation) } },
  ]);
});

test('one seed gives one result, and another seed another', async () => {
  const run = async (seed) =>
    check(await loadLanguage(join(ROOT, 'properties/planted/faulty/either-operand-first.sos')), { seed, runs: 120 });
  const report = await run('same');
  expect(await run('same')).toEqual(report);
  expect((await run('other')).rules).not.toEqual(report.rules);
});

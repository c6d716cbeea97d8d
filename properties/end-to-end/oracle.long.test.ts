import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runCommand } from '../../src/host/command.js';
import { joinWords, splitWords } from '../../src/check/words.js';
import { main } from '../../src/cli/main.js';
import { InputError, check, loadLanguage, parseLanguage } from '../../src/index.js';

const IMP = [process.execPath, join(import.meta.dirname, 'oracles/imp.js')];
const options = { seed: 's', only: ['oracle'] };
const say = parseLanguage(
  'language say\nsyntax S ::= Say | Jam(Bool) | value Done\nrule say\n  print("Say\\n")\n  ---\n  Say --> Done\nrule jam\n  Jam(true) --> Jam(true)',
);

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function cli(...args) {
  let shown = '';
  const show = (more) => (shown += more);
  return [await main(args, { out: show, err: show, read() {}, color: false }), shown];
}

test('a separate interpreter agrees with IMP, on examples of any length too', async () => {
  const imp = await loadLanguage('imp');
  const [result] = (await check(imp, { ...options, runs: 2, oracle: IMP })).properties;
  expect(result).toMatchObject({ name: 'oracle', status: 'passed', cases: 5 });
  expect(result.exercised).toBeGreaterThanOrEqual(3);
});

test('a bug in the interpreter is found and shrunk', async () => {
  const folder = scratch();
  for (const name of ['imp.sos', 'imp.peggy', 'imp.ts', 'analyses.ts'])
    copyFileSync(join(import.meta.dirname, '../../corpora/imp', name), join(folder, name));
  mkdirSync(join(folder, 'programs'));
  writeFileSync(join(folder, 'programs/a.imp'), 'skip; write -2');
  const oracle = [...IMP, '--bug', '{}'];
  const report = await check(await loadLanguage(join(folder, 'imp.sos')), { ...options, runs: 1, oracle });
  const { source, size, replay } = report.properties[0].counterexample;
  expect([source, size]).toEqual(['write -1', 2]);
  const words = splitWords(replay);
  expect(splitWords(words[words.indexOf('--oracle') + 1])).toEqual(oracle);
});

test('without a printer the command gets a term, once, and only if the run ends with a result', async () => {
  const log = join(scratch(), 'log');
  const oracle = ['sh', '-c', 'echo "$1" >> "$0"; grep Say "$1"', log];
  expect((await check(say, { ...options, runs: 60, oracle })).properties[0].status).toBe('passed');
  const files = readFileSync(log, 'utf8').trim().split('\n');
  expect(files).toEqual([expect.stringMatching(/program\.term$/), expect.stringMatching(/program\.term$/)]);
  expect(files.map(dirname).filter(existsSync)).toEqual([]);
});

test('a signal and a timeout are differences', async () => {
  const { properties } = await check(say, { ...options, runs: 20, oracle: `sh -c 'kill -TERM $$'` });
  expect(properties[0].counterexample.explanation).toContain('the oracle was killed by SIGTERM');
  const job = { name: 'a', text: '', input: 'x'.repeat(1 << 20) };
  expect(runCommand(['sh', '-c', 'exec sleep 5'], job, 0.05).ending).toBe('timeout');
  expect(runCommand(['true'], job, 10).ending).toBe('exit');
});

test('bad usage has status 2', async () => {
  const imp = (...flags) => cli('check', 'imp', '--only', 'oracle', ...flags);
  expect(await imp('--oracle', './absent')).toEqual([2, expect.stringContaining('cannot start the oracle `./absent`')]);
  expect(await imp()).toEqual([2, expect.stringContaining('--oracle')]);
  for (const oracle of ['', [], [1], 3, 'a "b', 'a\\'])
    await expect(check(say, { oracle })).rejects.toThrow(InputError);
});

test('words are split as a shell splits them, with nothing expanded', () => {
  const words = ['a b', "it's", '', '$x*', 'q"\\n', 'c d'];
  expect(splitWords(` 'a b'  "it's" '' $x* "q\\"\\n" c\\ d`)).toEqual(words);
  expect(splitWords(joinWords(words))).toEqual(words);
});

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-bin-'));
afterAll(() => rmSync(folder, { recursive: true }));

function running(text) {
  const program = join(folder, 'program.term');
  writeFileSync(program, text);
  return ['--no-warnings', '--import', './src/cli/ts-node.js', 'src/cli/bin.ts', 'run', 'imp', program];
}

test('the command prompts before it reads, and ends with its input still open', async () => {
  const child = spawn(
    process.execPath,
    running('Seq(Write(Text("n? ")), Seq(Write(Add(Read, Num(2))), Write(Var(x))))'),
  );
  onTestFinished(() => void child.kill());
  let [out, err] = ['', ''];
  child.stdout.on('data', (text) => (out += text));
  child.stderr.on('data', (text) => (err += text));
  const closed = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), closed]);
  expect(out).toBe('n? ');
  child.stdin.write('40\n');
  const [status] = await closed;
  expect({ status, out, err }).toEqual({
    status: 1,
    out: 'n? 42',
    err: expect.stringMatching(/^stuck: Write\(Var\(x\)\)\n/),
  });
});

test.skipIf(process.platform === 'win32')('input that cannot be read is bad input, with no stack trace', () => {
  const [input, log] = [openSync(folder, 'r'), openSync(join(folder, 'log'), 'w')];
  const { status } = spawnSync(process.execPath, running('Write(Read)'), { stdio: [input, log, log] });
  [input, log].forEach((descriptor) => closeSync(descriptor));
  expect([status, readFileSync(join(folder, 'log'), 'utf8')]).toEqual([
    2,
    'error: cannot read standard input: it is a folder\n',
  ]);
});

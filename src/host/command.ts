// Runs another implementation of a language on one program.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import type { Answer, Job } from '../core/host.js';
import { causeOf } from '../syntax/source.js';
import { limits } from '../term/limits.js';
import { CannotCheck } from '../check/property.js';

function runIn(folder: string, command: readonly string[], { name, text, input }: Job, seconds: number): Answer {
  const file = join(folder, name);
  writeFileSync(file, text);
  const placed = command.some((word) => word.includes('{}')) ? command : [...command, '{}'];
  const [program, ...args] = placed.map((word) => word.replaceAll('{}', () => file));
  // Not imported, since every command would wait for it.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const started = performance.now();
  const { error, signal, status, stdout, stderr } = spawnSync(program, args, {
    input,
    encoding: 'utf8',
    timeout: seconds * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: limits['oracle-bytes'],
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  // The folder's name is random, and a report must not be.
  const answer = (ending: Answer['ending'], how: string): Answer => ({
    ending,
    how,
    seconds: (performance.now() - started) / 1000,
    output: ending === 'exit' || ending === 'signal' ? stdout : '',
    errors: stderr.slice(0, 2000).replaceAll(folder + sep, ''),
  });
  if (code === 'ETIMEDOUT') return answer('timeout', `did not end within ${seconds} s`);
  if (code === 'ENOBUFS') return answer('flood', `printed more than ${limits['oracle-bytes']} bytes`);
  if (signal) return answer('signal', `was killed by ${signal}`);
  // A command need not read its input, so an error counts only if it never ran.
  if (error && status === null) throw error;
  return answer('exit', `exited with status ${status}`);
}

/** The program's file takes the place of each `{}` in `command`, or else comes last. */
export function runCommand(command: readonly string[], job: Job, seconds: number): Answer {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'stepcheck-oracle-'));
    return runIn(folder, command, job, seconds);
  } catch (error) {
    const what = folder ? `start the oracle \`${command[0]}\`` : `make a folder in ${tmpdir()}`;
    throw new CannotCheck(`cannot ${what}: ${causeOf(error)}`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

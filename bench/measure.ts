// What the sections of the benchmark share.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BIN = join(ROOT, 'dist/cli/bin.js');

export interface Row {
  readonly what: string;
  readonly figure: string;
  readonly target?: string;
  readonly met?: boolean;
}

export const atLeast = (what: string, ratio: number, least: number): Row => ({
  what,
  figure: `${ratio.toFixed(2)}×`,
  target: `≥ ${least}×`,
  met: ratio >= least,
});
export const atMost = (what: string, ratio: number, most: number): Row => ({
  what,
  figure: `${ratio.toFixed(ratio < 0.01 ? 3 : 2)}×`,
  target: `≤ ${most}×`,
  met: ratio <= most,
});

const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export function scratchFile(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export interface Finished {
  readonly seconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a command to its end; nothing if it is not installed. */
export function timed(command: string, args: readonly string[], input = ''): Finished | undefined {
  const started = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') return undefined;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr.slice(0, 500)}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

const USAGE =
  "data:text/javascript,process.on('exit', () => console.error('\\n' + JSON.stringify(process.resourceUsage())))";

/** Runs Node in a fresh process, and also gives the most memory that it held, and its seconds of CPU time. */
export function node(
  args: readonly string[],
  input = '',
): Finished & { readonly megabytes: number; readonly cpu: number } {
  const finished = timed(process.execPath, ['--import', USAGE, ...args], input) as Finished;
  const usage: NodeJS.ResourceUsage = JSON.parse(finished.stderr.trimEnd().split('\n').at(-1) as string);
  return { ...finished, megabytes: usage.maxRSS / 1024, cpu: (usage.userCPUTime + usage.systemCPUTime) / 1e6 };
}

/** Arguments that run `code` as a module, with the built library in scope as `stepcheck`. */
export function script(code: string): string[] {
  const library = JSON.stringify(new URL('../dist/index.js', import.meta.url).href);
  return ['--input-type=module', '-e', `import * as stepcheck from ${library};\n${code}`];
}

/** Other work on the machine only ever adds time. */
export function least(times: number, measure: () => number): number {
  return Math.min(...Array.from({ length: times }, measure));
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`${what} gave ${String(actual).slice(0, 200)}, not ${String(expected).slice(0, 200)}`);
}

export function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

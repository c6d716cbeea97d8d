// WebAssembly: the official test suite, and one loop beside wabt's interpreter.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, ROOT, type Row, expectEqual, least, node, scratchFile, timed } from './measure.js';

const SUITE = join(ROOT, '../shared/corpus/wasm');

const sumTo = (n: number): string => `(module (func (export "sum") (result i32) (local $i i32) (local $sum i32)
  (loop $again
    (local.set $sum (i32.add (local.get $sum) (local.get $i)))
    (br_if $again (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const ${n}))))
  (i32.and (local.get $sum) (i32.const 0xffff))))`;

/** Rounds of the loop in a second, without start-up. */
function speed(what: string, rounds: number, command: (file: string) => { seconds: number; stdout: string }): number {
  const seconds = (n: number): number =>
    least(3, () => {
      const { seconds, stdout } = command(scratchFile('sum.wat', sumTo(n)));
      expectEqual(what, /i32:(\d+)/.exec(stdout)?.[1], String(((BigInt(n) * BigInt(n - 1)) / 2n) & 0xffffn));
      return seconds;
    });
  return rounds / (seconds(rounds + 1) - seconds(1));
}

function suite(): Row {
  const what = 'The official test suite, as one command';
  if (!existsSync(SUITE)) return { what, figure: 'not there' };
  const files = readdirSync(SUITE).filter((file) => file.endsWith('.wast'));
  const { seconds, stdout } = timed('npm', ['run', '-s', 'wast', '--', ...files.map((file) => join(SUITE, file))]) as {
    seconds: number;
    stdout: string;
  };
  return { what: `${what}: ${stdout.trim()}`, figure: `${seconds.toFixed(1)} s`, target: '≤ 60 s', met: seconds <= 60 };
}

export function wasm(): Row[] {
  const perSecond = (rate: number): string => `${Number(rate.toPrecision(3)).toLocaleString('en')} rounds/s`;
  const ours = speed('stepcheck', 1_000_000, (file) => node([BIN, 'run', 'wasm', file]));
  const rows = [suite(), { what: 'stepcheck, AM', figure: perSecond(ours) }];
  if (!timed('wasm-interp', ['--version'])) return [...rows, { what: '`wasm-interp`', figure: 'not installed' }];
  const theirs = speed('wasm-interp', 10_000_000, (file) => {
    timed('wat2wasm', [file, '-o', `${file}.wasm`]);
    return timed('wasm-interp', ['--run-all-exports', `${file}.wasm`]) as { seconds: number; stdout: string };
  });
  return [
    ...rows,
    { what: '`wasm-interp`', figure: perSecond(theirs) },
    { what: 'stepcheck ÷ that', figure: `${(ours / theirs).toFixed(3)}×` },
  ];
}

// Whole commands: how soon they start, and how they share work.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { summing } from './loop.js';
import { type Finished, type Row, BIN, atLeast, atMost, expectEqual, least, scratchFile, timed } from './measure.js';
import { releasedCommand } from './release.js';

const LONG_CHECK = ['check', 'lambda', '--seed', 'bench', '--runs', '6000', '--json'];

const command = (args: readonly string[]): Finished => timed(process.execPath, args) as Finished;

export function startup(): Row[] {
  const best = (...args: string[]): number => least(10, () => command(args).seconds);
  const bare = best('-e', '0');
  const small = scratchFile('small.imp', summing(10));
  const [before, now] = [releasedCommand(), BIN].map((bin) => best(bin, 'run', 'imp', small));
  return [
    { what: "Node's bare start-up", figure: `${Math.round(bare * 1000)} ms` },
    atMost('`derive tiger --stage patterns` ÷ that', best(BIN, 'derive', 'tiger', '--stage', 'patterns') / bare, 10),
    atMost('`run` of a small IMP program ÷ that', now / bare, 6),
    { what: 'The same `run` ÷ that of the first release', figure: `${(now / before).toFixed(2)}×` },
  ];
}

export async function jobs(): Promise<Row[]> {
  const [one, two] = ['1', '2'].map((count) => command([BIN, ...LONG_CHECK, '--jobs', count]));
  const started = performance.now();
  const halves = await Promise.all(
    [1, 2].map((i) =>
      promisify(execFile)(process.execPath, [BIN, ...LONG_CHECK, '--jobs', '1', '--shard', `${i}/2`], {
        maxBuffer: 2 ** 30,
      }),
    ),
  );
  const apart = (performance.now() - started) / 1000;
  const shards = halves.map(({ stdout }, i) => scratchFile(`shard-${i}.json`, stdout));
  expectEqual('--jobs 2', two.stdout, one.stdout);
  expectEqual('merging two shards', command([BIN, 'merge', ...shards, '--json']).stdout, one.stdout);
  return [
    { what: `\`${LONG_CHECK.slice(0, -1).join(' ')}\``, figure: `${one.seconds.toFixed(1)} s` },
    { what: 'Speed with `--jobs 2` ÷ that with `--jobs 1`', figure: `${(one.seconds / two.seconds).toFixed(2)}×` },
    atLeast('Speed with `--jobs 2` ÷ that of two processes with a shard each', apart / two.seconds, 0.9),
    { what: 'The reports of `--jobs 2`, and of the merged shards', figure: 'the same' },
  ];
}

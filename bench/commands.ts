// Whole commands: how soon they start, and how they share work.
import { summing } from './loop.js';
import { type Finished, type Row, BIN, atLeast, atMost, expectEqual, least, scratchFile, timed } from './measure.js';

const LONG_CHECK = ['check', 'lambda', '--seed', 'bench', '--runs', '20000', '--json'];

const command = (args: readonly string[]): Finished => timed(process.execPath, args) as Finished;

export function startup(): Row[] {
  const best = (...args: string[]): number => least(10, () => command(args).seconds);
  const bare = best('-e', '0');
  return [
    { what: "Node's bare start-up", figure: `${Math.round(bare * 1000)} ms` },
    atMost('`derive tiger --stage patterns` ÷ that', best(BIN, 'derive', 'tiger', '--stage', 'patterns') / bare, 10),
    atMost(
      '`run` of a small IMP program ÷ that',
      best(BIN, 'run', 'imp', scratchFile('small.imp', summing(10))) / bare,
      6,
    ),
  ];
}

export function jobs(): Row[] {
  const [one, two] = ['1', '2'].map((count) => command([BIN, ...LONG_CHECK, '--jobs', count]));
  const shards = [1, 2, 3, 4].map((i) =>
    scratchFile(`shard-${i}.json`, command([BIN, ...LONG_CHECK, '--jobs', '2', '--shard', `${i}/4`]).stdout),
  );
  expectEqual('--jobs 2', two.stdout, one.stdout);
  expectEqual('merging four shards', command([BIN, 'merge', ...shards, '--json']).stdout, one.stdout);
  return [
    { what: `\`${LONG_CHECK.slice(0, -1).join(' ')}\``, figure: `${one.seconds.toFixed(1)} s` },
    atLeast('Speed with `--jobs 2` ÷ that with `--jobs 1`', one.seconds / two.seconds, 1.6),
    { what: 'The reports of `--jobs 2`, and of four merged shards', figure: 'the same' },
  ];
}

// Long runs, deep runs, and the heavy programs of the conformance corpus.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumBelow, summing } from './loop.js';
import { type Row, BIN, ROOT, atLeast, atMost, expectEqual, node, scratchFile } from './measure.js';
import { releasedCommand } from './release.js';

const MAX_MEGABYTES = 4096;
/** The programs that are also run on the first release, by turns. Each side's best time counts. */
const SLOWEST = /perf-(life|kmediods|bignum)/;
const TURNS = 2;

function ran(
  what: string,
  language: string,
  file: string,
  expected: string,
  input = '',
): Row & { megabytes: number; seconds: number } {
  const { stdout, seconds, megabytes } = node([BIN, 'run', language, file], input);
  expectEqual(what, stdout, expected);
  return {
    what,
    figure: `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`,
    target: '≤ 4 GB',
    met: megabytes <= MAX_MEGABYTES,
    megabytes,
    seconds,
  };
}

export function memory(): Row[] {
  const [short, long] = [1e6, 1e7].map((n) =>
    ran(`IMP loop, ${n.toLocaleString('en')} iterations`, 'imp', scratchFile('sum.imp', summing(n)), sumBelow(n)),
  );
  const deep = 'let function depth(n: int): int = if n = 0 then 0 else 1 + depth(n - 1) in printi(depth(1000000)) end';
  return [
    short,
    long,
    atMost('Memory for ten times the iterations', long.megabytes / short.megabytes, 1.2),
    ran('Tiger recursion, 1,000,000 calls deep', 'tiger', scratchFile('deep.tig', deep), '1000000'),
  ];
}

export function heavy(): Row[] {
  return ['tiger', 'mitscript'].flatMap((language): Row[] => {
    const folder = join(ROOT, '../shared/corpus', language);
    if (!existsSync(folder)) return [{ what: language, figure: 'the corpus is not there' }];
    const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as {
      file: string;
      heavy?: boolean;
    }[];
    return manifest
      .filter((entry) => entry.heavy)
      .flatMap(({ file }) => {
        const [input, output] = ['.in', '.out'].map((extension) => join(folder, file.replace(/\.\w+$/, extension)));
        const given = existsSync(input) ? readFileSync(input, 'utf8') : '';
        const once = (): ReturnType<typeof ran> =>
          ran(file, language, join(folder, file), readFileSync(output, 'utf8'), given);
        if (!SLOWEST.test(file)) return [once()];
        const released = (): number => node([releasedCommand(), 'run', language, join(folder, file)], given).seconds;
        const turns = Array.from({ length: TURNS }, () => ({ now: once(), before: released() }));
        const [now] = turns.map((turn) => turn.now).sort((a, b) => a.seconds - b.seconds);
        return [
          now,
          atLeast("Its speed ÷ the first release's", Math.min(...turns.map(({ before }) => before)) / now.seconds, 3),
        ];
      });
  });
}

// How the cost of a graph grows with the program.
import { devNull } from 'node:os';
import { type Row, BIN, atLeast, atMost, expectEqual, node, scratchFile, script } from './measure.js';
import { releasedCommand } from './release.js';

/** Five statements, with a branch and a loop, on variables of their own. */
const group = (i: number): string =>
  `x${i} := ${i}; if x${i} < 5 then write x${i}; while x${i} < 9 do x${i} := x${i} + 1`;

const programOf = (statements: number): string =>
  scratchFile('long.imp', Array.from({ length: statements / 5 }, (_, i) => group(i)).join(';\n'));

/** The time and the memory that `cfg` adds to a process that has made one small graph. */
function cost(statements: number, options: object): { seconds: number; megabytes: number } {
  const file = programOf(statements);
  const { stdout, megabytes } = node(
    script(`const imp = await stepcheck.loadLanguage('imp');
      stepcheck.cfg(imp, { file: 'short.imp', text: '${group(0)}' }, ${JSON.stringify(options)});
      const [started, before] = [performance.now(), process.resourceUsage().maxRSS];
      stepcheck.cfg(imp, { file: ${JSON.stringify(file)} }, ${JSON.stringify(options)});
      console.log((performance.now() - started) / 1000, before / 1024);`),
  );
  const [seconds, before] = stdout.split(' ').map(Number);
  return { seconds, megabytes: megabytes - before };
}

export function graphs(): Row[] {
  return ['interpreted', 'compiled'].flatMap((mode) =>
    ['expression', 'block'].flatMap((level) => {
      const [small, large] = [5000, 50_000].map((statements) => cost(statements, { mode, level }));
      const what = `${mode}, ${level} level`;
      return [
        {
          what: `${what}, 50,000 statements`,
          figure: `${large.seconds.toFixed(1)} s, ${Math.round(large.megabytes)} MB`,
        },
        atMost(`${what}, time ÷ that of 5,000`, large.seconds / small.seconds, 15),
        atMost(`${what}, memory ÷ that of 5,000`, large.megabytes / small.megabytes, 15),
      ];
    }),
  );
}

const MILLION = 1_000_000;

/** Its text is longer than a program may be by default, and its graph is over a gigabyte of DOT. */
export function million(): Row[] {
  const limit = ['--limit', `file-bytes=${2 ** 25}`];
  const { seconds, megabytes } = node([
    BIN,
    'cfg',
    'imp',
    programOf(MILLION),
    '--mode',
    'compiled',
    '--output',
    devNull,
    ...limit,
  ]);
  const figure = `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`;
  return [{ what: 'compiled, 1,000,000 statements', figure, target: '≤ 4 GB', met: megabytes <= 4096 }];
}

/** The whole command, beside the first release. */
export function cfg(): Row[] {
  const file = programOf(50_000);
  return ['interpreted', 'compiled'].flatMap((mode) => {
    const [before, now] = [releasedCommand(), BIN].map((command) =>
      node([command, 'cfg', 'imp', file, '--mode', mode]),
    );
    expectEqual(`${mode} mode`, now.stdout, before.stdout);
    return [
      { what: `${mode}, 50,000 statements`, figure: `${now.seconds.toFixed(1)} s, ${Math.round(now.megabytes)} MB` },
      atLeast("Its speed ÷ the first release's", before.seconds / now.seconds, 5),
      atMost("Its memory ÷ the first release's", now.megabytes / before.megabytes, 0.33),
    ];
  });
}

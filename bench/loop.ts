// IMP's summing loop on the derived machines and on their peers.
import { join } from 'node:path';
import { Bench } from 'tinybench';
import { loadLanguage, run } from '../dist/index.js';
import { sumByHand } from './by-hand.js';
import { type Row, ROOT, atLeast, expectEqual, timed } from './measure.js';

export const summing = (n: number): string => `i := 0; s := 0; while i < ${n} do (s := s + i; i := i + 1); write s`;
export const sumBelow = (n: number): string => String((n * (n - 1)) / 2);

const [ROUNDS, TURNS] = [3, 10];

/** Iterations per second of each loop, in its best round. They take turns, so that a slow spell of the machine hits them alike. */
function inProcess<Name extends string>(
  loops: Record<Name, readonly [n: number, sum: (n: number) => string]>,
): Record<Name, number> {
  const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
  const sizes = Object.entries<(typeof loops)[Name]>(loops).map(([name, [n, sum]]) => {
    bench.add(name, () => expectEqual(name, sum(n), sumBelow(n)), { async: false });
    return [name, n] as const;
  });
  const rounds = Array.from({ length: TURNS }, () => {
    bench.reset();
    return bench.runSync().map(({ result }) => (result.state === 'completed' ? result.latency.min : NaN));
  });
  const rates = sizes.map(([name, n], i) => [name, (1000 * n) / Math.min(...rounds.map((times) => times[i]))]);
  return Object.fromEntries(rates);
}

/** A peer prints its own time in milliseconds, which leaves out its start-up. */
function byPeer(n: number, command: string, args: readonly string[], input: string, time: RegExp): number | undefined {
  const rates = Array.from({ length: ROUNDS }, () => {
    const stdout = timed(command, args, input)?.stdout;
    if (stdout !== undefined) expectEqual(command, stdout.includes(sumBelow(n)), true);
    return (1000 * n) / Number(time.exec(stdout ?? '')?.[1]);
  });
  return Number.isNaN(rates[0]) ? undefined : Math.max(...rates);
}

function maude(n: number, command: string): number | undefined {
  return byPeer(
    n,
    'maude',
    ['-no-banner', '-no-advise', join(ROOT, 'bench/peers/imp.maude')],
    `${command}\nquit\n`,
    /\((\d+)ms real\)/,
  );
}

function redex(n: number, step: string): number | undefined {
  const program = `(require redex/reduction-semantics (file ${JSON.stringify(join(ROOT, 'bench/peers/imp.rkt'))}))
    (time (let go ([c (sum-prog ${n})]) (let ([next ${step}]) (if (null? next) c (go (car next))))))`;
  return byPeer(n, 'racket', ['-e', program], '', /real time: (\d+)/);
}

export async function loop(): Promise<Row[]> {
  const imp = await loadLanguage('imp');
  const derived = (machine: 'sos' | 'pam' | 'am') => (n: number) =>
    run(imp, { file: 'sum.imp', text: summing(n) }, { machine }).output;
  const rates = {
    ...inProcess({
      'stepcheck, AM': [3_000_000, derived('am')],
      'stepcheck, PAM': [200_000, derived('pam')],
      'stepcheck, SOS': [200_000, derived('sos')],
      'TypeScript, by hand': [3_000_000, sumByHand],
    }),
    'Maude, machine by hand': maude(400_000, 'red in IMP-CK : ex(sum(400000), halt, mt) .'),
    'Maude, SOS': maude(10_000, 'rew in IMP-SOS : run(< sum(10000), mt >) .'),
    'Redex, evaluation contexts': redex(1500, '(apply-reduction-relation red c)'),
    'Redex, SOS': redex(600, '(judgment-holds (step ,c any) any)'),
  };
  const ratio = (ours: keyof typeof rates, theirs: keyof typeof rates, least: number): Row[] => {
    const [a, b] = [rates[ours], rates[theirs]];
    return a && b ? [atLeast(`${ours} ÷ ${theirs}`, a / b, least)] : [];
  };
  return [
    ...Object.entries(rates).map(([what, rate]) => ({
      what,
      figure: rate ? `${Number(rate.toPrecision(3)).toLocaleString('en')} iterations/s` : 'not installed',
    })),
    ...ratio('stepcheck, AM', 'Maude, machine by hand', 3),
    ...ratio('stepcheck, AM', 'TypeScript, by hand', 0.7),
    ...ratio('stepcheck, PAM', 'stepcheck, SOS', 1),
    ...ratio('stepcheck, SOS', 'Maude, SOS', 10),
  ];
}

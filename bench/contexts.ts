// Frames on the AM, and `explore` beside Maude's `search`.
import { join } from 'node:path';
import { parseLanguage, run } from '../dist/index.js';
import { type Row, BIN, ROOT, atMost, expectEqual, least, node, scratchFile, timed } from './measure.js';

const tuples = parseLanguage(`language tuples
syntax Exp ::= value Num(Int) | Add(Exp, Exp) | value Tuple(items: List(Exp)) when items | Size(Exp)
values v, ..vs
context E ::= hole | Add(E, _) | Add(v, E) | Tuple([..vs, E, .._]) | Size(E)
evaluate in E
rule add   Add(Num(m), Num(n)) --> Num(add(m, n))
rule size  Size(Tuple(vs)) --> Num(length(vs))`);

const wide = (n: number): string => `Size(Tuple([${Array(n).fill('Add(Num(1), Num(1))').join(', ')}]))`;
const deep = (n: number): string => `${'Add('.repeat(n)}Num(0)${', Num(1))'.repeat(n)}`;

export function frames(): Row[] {
  const taken = (program: (n: number) => string, n: number): number => {
    const text = program(n);
    return least(7, () => {
      const started = performance.now();
      expectEqual('the run', run(tuples, text, { machine: 'am' }).term, `Num(${n})`);
      return performance.now() - started;
    });
  };
  return [
    atMost('A tuple of 100,000 redexes ÷ one of 10,000', taken(wide, 100_000) / taken(wide, 10_000), 15),
    atMost('A context 100,000 deep ÷ one 10,000 deep', taken(deep, 100_000) / taken(deep, 10_000), 15),
  ];
}

/** Each of `threads` adds 1 to one variable, `times` times. */
function racy(threads: number, times: number): string {
  const increment = 'Assign(x, Add(Load(x), Num(1)))';
  const thread = `Seq(${increment}, `.repeat(times - 1) + increment + ')'.repeat(times - 1);
  return scratchFile(`racy-${threads}-${times}.term`, `Par([${Array(threads).fill(thread).join(', ')}])`);
}

export function explore(): Row[] {
  const ours = least(5, () => {
    const { seconds, stdout } = node([BIN, 'explore', 'threads', racy(4, 2)]);
    expectEqual('explore', parseInt(stdout.replaceAll(',', '')), 138_065);
    return seconds;
  });
  const theirs = least(5, () => {
    const search = 'search in THREADS : racy(4, 2) =>! C:Config .\nquit\n';
    const maude = timed('maude', ['-no-banner', '-no-advise', join(ROOT, 'bench/peers/threads.maude')], search);
    if (maude) expectEqual('maude', maude.stdout.includes('states: 138065'), true);
    return maude?.seconds ?? NaN;
  });
  const { stdout, megabytes } = node([BIN, 'explore', 'threads', racy(4, 3)]);
  const states = parseInt(stdout.replaceAll(',', ''));
  expectEqual('a million states', states >= 1e6, true);
  return [
    { what: '`explore` of 138,065 states', figure: `${ours.toFixed(2)} s` },
    Number.isNaN(theirs)
      ? { what: "Maude's `search`", figure: 'not installed' }
      : atMost("That ÷ the time of Maude's `search`", ours / theirs, 1),
    {
      what: `Memory for ${states.toLocaleString('en')} states`,
      figure: `${Math.round(megabytes)} MB`,
      target: '≤ 1024 MB',
      met: megabytes <= 1024,
    },
  ];
}

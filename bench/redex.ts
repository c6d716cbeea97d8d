// Redex's generator from judgments beside ours, on one type system with the same slips.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, parseLanguage } from '../dist/index.js';
import { ROOT, median, timed } from './measure.js';

const FILE = join(ROOT, 'corpora/stlc/stlc.sos');
/** How long Redex may search on each seed. */
const SECONDS = 20;

/** `peers/stlc.rkt` has each under the same name. */
const SLIPS = [
  ['any-argument', 'safety', 'g ⊢ a : s\n  ---\n  g ⊢ App', 'g ⊢ a : u\n  ---\n  g ⊢ App'],
  ['any-right-operand', 'safety', 'g ⊢ b : Number', 'g ⊢ b : t'],
  ['fst-has-second-type', 'preservation', 'g ⊢ Fst(e) : s', 'g ⊢ Fst(e) : t'],
  ['snd-gives-first', 'preservation', 'Snd(Pair(v, w)) --> w', 'Snd(Pair(v, w)) --> v'],
  ['beta-does-not-substitute', 'preservation', 'subst(e, x, v)', 'e'],
  ['beta-only-for-numbers', 'safety', 'Lam(x, _, e), v)', 'Lam(x, Number, e), v)'],
];

type Find = readonly [seconds: number, size: number];

async function byStepcheck(text: string, property: string, seeds: number): Promise<Find[]> {
  const [language, finds] = [parseLanguage(text, FILE), [] as Find[]];
  for (let i = 0; i < seeds; i++) {
    const started = performance.now();
    const { counterexample } = (await check(language, { seed: `s${i}`, only: [property] })).properties[0];
    if (counterexample) finds.push([(performance.now() - started) / 1000, counterexample.size]);
  }
  return finds;
}

function byRedex(slip: string, property: string, seeds: number): Find[] | undefined {
  process.env.STLC_SLIP = slip;
  const finished = timed('racket', [join(ROOT, 'bench/peers/stlc.rkt'), property, `${seeds}`, `${SECONDS}`]);
  return (
    finished?.stdout.match(/.+/g)?.map((line) => line.split(' ').map(Number) as [number, number]) ?? (finished && [])
  );
}

/** The rows of a table, the first its heading. */
export async function besideRedex(seeds: number): Promise<string[][]> {
  const cells = (finds: readonly Find[] | undefined): string[] => {
    if (!finds?.length) return [finds ? `0/${seeds}` : 'not installed', '–', '–'];
    const [seconds, size] = [0, 1].map((i) => median(finds.map((find) => find[i])));
    return [`${finds.length}/${seeds}`, seconds.toFixed(2), `${size}`];
  };
  const rows = [['Slip', 'Found', 'Median s', 'Median size', 'Redex: found', 'Median s', 'Median size']];
  for (const [name, property, from, to] of SLIPS) {
    const text = readFileSync(FILE, 'utf8').replace(from, to);
    rows.push([
      `\`${name}\``,
      ...cells(await byStepcheck(text, property, seeds)),
      ...cells(byRedex(name, property, seeds)),
    ]);
  }
  return rows;
}

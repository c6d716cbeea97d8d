// Proves that the parentheses that a program prints balance. Each body must balance by itself, so that a call,
// by induction, leaves the depth as it was and never goes below it.
import type { Span } from '../../term/position.js';
import { type Problem, Propagation } from './propagation.js';
import type { Site } from './sites.js';
import { type Lattice, solve } from './solver.js';
import type { KnownValue } from './transfer.js';

/** Why the proof fails, and where. */
export interface ParensObstacle {
  readonly kind: 'unknown-text' | 'unopened' | 'unclosed';
  readonly message: string;
  readonly span: Span;
}

/** The least and the most parentheses that may be open, and where the deepest path opened its first. */
interface Depth {
  readonly low: number;
  readonly high: number;
  readonly opener?: Site;
}

const DEPTH: Lattice<Depth> = {
  join: (a, b) =>
    a.low <= b.low && a.high >= b.high ? a : { ...(a.high >= b.high ? a : b), low: Math.min(a.low, b.low) },
  widen: (old, { low, high, opener }) => ({
    low: low < old.low ? 0 : low,
    high: high > old.high ? Infinity : high,
    opener,
  }),
};

/** What is left of a text once the pairs in it are cancelled: some `)`, and then some `(`. */
function unmatched(text: KnownValue): { closes: number; opens: number } {
  let [closes, opens] = [0, 0];
  for (const character of typeof text === 'string' ? text : '') {
    if (character === '(') opens++;
    else if (character === ')' && opens > 0) opens--;
    else if (character === ')') closes++;
  }
  return { closes, opens };
}

/** In the order of the text. If there are none, the program is proved balanced. */
export function findObstacles(problem: Problem): ParensObstacle[] {
  const propagation = new Propagation(problem);
  const found = new Map<string, { site: Site; kind: ParensObstacle['kind']; message: string }>();
  const report = (site: Site, kind: ParensObstacle['kind'], message: string): void => {
    if (!found.has(`${site.open} ${kind}`)) found.set(`${site.open} ${kind}`, { site, kind, message });
  };
  propagation.solved.forEach((flow, number) => {
    const { steps } = flow;
    const texts = flow.before.map((known, i) => (known ? propagation.prints(flow, steps[i], known) : ''));
    const effects = texts.map(unmatched);
    const { before } = solve(steps, DEPTH, { low: 0, high: 0 }, (i, { low, high, opener }) => {
      const { closes, opens } = effects[i];
      // The depth stops at zero, so that one stray `)` is reported once.
      const moved = (depth: number): number => Math.max(depth - closes, 0) + opens;
      return { low: moved(low), high: moved(high), opener: high > closes ? opener : steps[i].site };
    });
    const unit = number === 0 ? 'the program' : 'its function';
    before.forEach((depth, i) => {
      const { kind, site, signal } = steps[i];
      if (!depth) return;
      if (texts[i] === undefined)
        report(site, 'unknown-text', 'this may print text that is not known, and that may hold parentheses');
      if (depth.low < effects[i].closes)
        report(site, 'unopened', `this may print a \`)\` when ${unit} has no \`(\` open`);
      if (kind === 'exit' && depth.high > 0) {
        const how = signal === undefined ? '' : ` with \`${signal}\``;
        report(depth.opener ?? site, 'unclosed', `a \`(\` printed here may still be open when ${unit} ends${how}`);
      }
    });
  });
  return [...found.values()]
    .sort((a, b) => a.site.open - b.site.open)
    .map(({ site, kind, message }) => ({ kind, message, span: site.span }));
}

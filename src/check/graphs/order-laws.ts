// Three theorems are judged by `covers`, and would hold of anything if it were always true. So it is tested from both sides.
import { coversState } from '../../abstract/order.js';
import { blurState } from '../../generate/blur.js';
import type { Random } from '../../generate/random.js';
import type { Language } from '../../core/language.js';
import { type State, STACK, stateParts } from '../../machine/state.js';
import { TermMap } from '../../term/map.js';
import { ANY } from '../../term/sort.js';
import { type Term, isMap, isNode, isStar, matchTypeOf, name, node, star } from '../../term/term.js';
import { type Verdict, rows } from '../property.js';
import type { Trial } from '../trial.js';

/** How often a part of a term is spoiled rather than its root. */
const GOES_DEEPER = 0.75;
const MAX_DEPTH = 50;
/** No program has this name, and no renaming gives it. */
const STRANGER = name(' ');

/** Terms that do not cover `lower`, each for a reason at its root. `upper` does cover it. */
function strangers(upper: Term, lower: Term): Term[] {
  const wrongStar = star(STACK, ANY & ~matchTypeOf(lower));
  if (typeof lower === 'bigint') return [wrongStar, lower + 1n];
  if (typeof lower === 'string') return [wrongStar, `${lower}.`];
  if (typeof lower === 'boolean') return [wrongStar, !lower];
  if (isMap(lower) && isMap(upper)) {
    const entries = upper.entries();
    const fewer = lower.size > 0 ? [TermMap.of(upper.sort, entries.slice(1))] : [];
    const [key, value] = entries.at(0) ?? [];
    const unheard =
      typeof key === 'bigint' ? (lower.largestKey() as bigint) + 1n : typeof key === 'symbol' ? STRANGER : undefined;
    return [wrongStar, ...fewer, ...(unheard === undefined ? [] : [upper.set(unheard, value as Term)])];
  }
  if (!isNode(lower) || !isNode(upper)) return [wrongStar, STRANGER];
  const elsewhere = { line: 0, column: 0, endLine: 0, endColumn: 0 };
  return [wrongStar, node({ ...upper.ctor }, upper.args, upper.at), node(upper.ctor, upper.args, elsewhere)];
}

/** `upper`, changed at one place so that it no longer covers `lower`. */
function spoiled(upper: Term, lower: Term, random: Random, depth = 0): Term {
  if (!isStar(upper) && depth < MAX_DEPTH && random.chance(GOES_DEEPER)) {
    if (isNode(upper) && isNode(lower) && upper.args.length > 0) {
      const i = random.between(0, upper.args.length - 1);
      return node(upper.ctor, upper.args.with(i, spoiled(upper.args[i], lower.args[i], random, depth + 1)), upper.at);
    }
    if (isMap(upper) && isMap(lower) && upper.size > 0) {
      const [key, value] = random.pick(upper.entries());
      return upper.set(key, spoiled(value, lower.get(key) as Term, random, depth + 1));
    }
  }
  return random.pick(strangers(upper, lower));
}

/** A state with some parts hidden covers the state, and no longer does once any part that it shows is wrong. */
export function orderLaws(state: State, language: Language, trial: Trial, random: Random): Verdict {
  const broken = (law: string, upper: State): Verdict => ({
    kind: law,
    explanation: rows(
      `the order on abstract states ${law}`,
      ['state', trial.show(state)],
      ['abstract state', trial.show(upper)],
    ),
    rules: [],
  });
  const blurred = blurState(state, language, random);
  if (!coversState(blurred, state)) return broken('denies that a state is covered', blurred);
  const [uppers, lowers] = [stateParts(blurred), stateParts(state)];
  const i = random.between(0, uppers.length - 1);
  const [term, ...rest] = uppers.with(i, spoiled(uppers[i], lowers[i], random));
  const wrong = { term, store: rest.slice(0, -1), stack: rest[rest.length - 1] };
  return coversState(wrong, state) ? broken('says that a state is covered when it is not', wrong) : 'discarded';
}

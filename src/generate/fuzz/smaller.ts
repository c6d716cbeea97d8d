// Smaller cases that fail as a given one does. Shrinking stops where no edit is both smaller and failing. These searches
// also go through cases of the same size and a little larger.
import type { Random } from '../random.js';
import { FUZZ } from '../weights.js';
import type { Candidate, Entry, Fuzzer } from './fuzzer.js';
import type { CaseMutator } from './mutator.js';

/** How much larger than the smallest so far a case on the way may be. */
const SLACK = 3;
const KEPT = 48;
/** How long a search goes on after its last success: in a screen's units of work for each constructor, or in cases. */
const PATIENCE = { workPerSize: 150_000, mostWork: 4_000_000, cases: 500, draws: 20_000 };
const WORK_PER_PAUSE = 50_000;

/** The suspects that `fuzzer` finds below `size`, the present size of `start`. It pauses with `undefined`. */
export function* smallerSuspects(
  fuzzer: Fuzzer,
  start: Candidate,
  size: () => number,
  random: Random,
): Generator<Candidate | undefined> {
  const first = fuzzer.consider(start);
  if (first?.screened !== 'suspect') return;
  let [suspects, best, since, paused] = [[first] as Entry[], size(), fuzzer.work, fuzzer.work];
  while (fuzzer.work - since < Math.min(PATIENCE.workPerSize * best, PATIENCE.mostWork)) {
    fuzzer.largest = best + SLACK;
    const [a, b] = [random.pick(suspects), random.pick(suspects)];
    const found = random.chance(FUZZ.fromSuspect)
      ? fuzzer.mutate(a.size <= b.size ? a : b)
      : fuzzer.fuzz(fuzzer.work + 1);
    if (found) suspects[suspects.length < KEPT ? suspects.length : random.between(0, KEPT - 1)] = found;
    if (found && found.size < best) yield found;
    else if (fuzzer.work - paused > WORK_PER_PAUSE) paused = (yield undefined) ?? fuzzer.work;
    if (size() < best) [suspects, best, since] = [[found as Entry], size(), fuzzer.work];
  }
}

/** The same with no screen: it asks whether each mutant fails, and is told. */
export function* nearbyCases(
  mutator: CaseMutator,
  start: Candidate['terms'],
  size: () => number,
  random: Random,
): Generator<{ terms: Candidate['terms']; size: number }, void, boolean> {
  const [failing, seen] = [[mutator.prepare(start)], new Set<number>()];
  mutator.donate(start);
  for (let [left, draws, best] = [PATIENCE.cases, PATIENCE.draws, size()]; left > 0 && draws > 0; draws--) {
    const terms = mutator.mutated(failing[random.between(random.between(0, failing.length - 1), failing.length - 1)]);
    const measure = terms && mutator.measured(terms, best);
    if (!terms || !measure || seen.size === seen.add(measure.shape).size) continue;
    left--;
    if (yield { terms, size: measure.size }) failing.push(mutator.prepare(terms));
    if (size() < best) [left, best] = [PATIENCE.cases, size()];
  }
}

// The programs that reached a new rule or a new pair of rules, grown by mutating those that did before.
import type { Sos } from '../machine/sos.js';
import { innermostStuck } from '../machine/stuck.js';
import type { Trace } from '../machine/trace.js';
import { type Constructor, NON_VALUE, VALUE } from '../term/sort.js';
import { type Term, isNode, matchTypeOf } from '../term/term.js';
import { subterms } from '../term/walk.js';
import type { Grammar } from './grammar.js';
import { type Sample, Mutator, runsOn } from './programs.js';
import type { Target } from './redexes.js';
import { Dice, caseSeed } from './random.js';

/** How far the corpus grows for each case of a check, and in all. */
const TRIES_PER_CASE = 12;
const MAX_TRIES = 12_000;
/** At most one case in this many is a program that was kept for being stuck. */
const SPACING_OF_STUCK = 10;

interface Entry {
  readonly sample: Sample;
  /** The number of the try that found it. */
  readonly found: number;
}

/** The constructors in `terms` of data, and of the values that only a run can make, such as closures. */
function contentsOf(terms: readonly Term[]): Constructor[] {
  const isHeld = ({ role, runtime, matchType, sort }: Constructor): boolean =>
    role === 'declared' && matchType === VALUE && (runtime || !sort.steps);
  const ctors = terms.flatMap(subterms).flatMap((term) => (isNode(term) && isHeld(term.ctor) ? [term.ctor] : []));
  return [...new Set(ctors)];
}

/** What the rules of a target match, in the term and in the state. */
function needsOf({ term, rules }: Target): Term[] {
  return [
    term,
    ...rules.flatMap(({ premises }) =>
      premises.flatMap((premise) => (premise.kind === 'entry' ? [premise.pattern] : [])),
    ),
  ];
}

/** What a run shows: each rule; each reduction within a rule, and after another; and what the state holds while it is made. */
function featuresOf(
  { steps }: Trace,
  given: readonly Constructor[],
): { rules: string[]; pairs: string[]; held: Set<Constructor> } {
  const [rules, pairs, held] = [[] as string[], [] as string[], new Set<Constructor>()];
  let [store, previous] = [steps.at(0)?.from.store ?? [], ''];
  for (const { from, derivations } of steps) {
    for (const ctor of contentsOf(from.store.filter((part, i) => part !== store[i])))
      if (!given.includes(ctor)) held.add(ctor);
    for (const names of derivations.map((derivation) => derivation.rules.map(({ name }) => name))) {
      const reduction = names[names.length - 1];
      rules.push(...names);
      pairs.push(
        `${names.at(-2)} ${reduction}`,
        `${previous};${reduction}`,
        ...[...held].map(({ name }) => `${name}:${reduction}`),
      );
      previous = reduction;
    }
    store = from.store;
  }
  return { rules, pairs, held };
}

/** A term that is stuck though a child is yet to be evaluated may be a gap in the rules. Each shape of one is worth a case, as is each function that runs away. */
function gapIn(sos: Sos, { status, last, runaway }: Trace): string[] {
  if (runaway) return [runaway];
  const { term } = status === 'stuck' ? innermostStuck(sos, last) : last;
  const unfinished = status === 'stuck' && isNode(term) && term.args.some((arg) => matchTypeOf(arg) !== VALUE);
  const shapeOf = (arg: Term): string =>
    isNode(arg) && matchTypeOf(arg) !== NON_VALUE ? arg.ctor.name : String(matchTypeOf(arg));
  return unfinished ? [`stuck ${term.ctor.name} ${term.args.map(shapeOf).join()}`] : [];
}

/** It grows in an order that the seed alone decides, and case `i` sees a fixed part of it, so workers and shards agree. */
export class Corpus {
  readonly mutator: Mutator;
  private readonly entries: Entry[] = [];
  /** Those that were the first to fire a rule. */
  private readonly pioneers: Entry[] = [];
  /** Those whose state comes to hold a value of each kind. */
  private readonly holders = new Map<Constructor, Sample[]>();
  private readonly seen = new Set<string>();
  private readonly dice: Dice;
  private readonly turns = new Map<number, Sample>();
  /** What the first state holds already. */
  private readonly given: readonly Constructor[];
  private tries = 0;

  constructor(
    grammar: Grammar,
    private readonly sos: Sos,
    seed: string,
    private readonly isFree: (index: number) => boolean,
  ) {
    this.mutator = new Mutator(grammar, sos);
    this.given = contentsOf(grammar.language.components.map(({ initial }) => initial));
    this.dice = Dice.salted(caseSeed(seed, 'corpus', 0));
  }

  /** The corpus as case `index` knows it. */
  at(index: number): Sample[] {
    const tries = Math.min(MAX_TRIES, TRIES_PER_CASE * (index + 1));
    while (this.tries < tries) this.grow();
    return this.entries.filter(({ found }) => found < tries).map(({ sample }) => sample);
  }

  /** Each program that was the first to fire a rule, or to stick in some way, is a case itself, at the next turn that is free. Call `at` first. */
  pioneerAt(index: number): Sample | undefined {
    return this.turns.get(index);
  }

  private grow(): void {
    const { dice, mutator, entries, seen } = this;
    const found = this.tries++;
    const pick = (): Sample => dice.pick(dice.chance(0.3) && this.pioneers.length > 0 ? this.pioneers : entries).sample;
    const unfired = dice.chance(0.6)
      ? mutator.targets.filter(({ rules }) => rules.some(({ name, written }) => written && !seen.has(name)))
      : [];
    const target = unfired.length > 0 ? dice.pick(unfired) : undefined;
    // A rule that needs a closure, say, is best looked for in a program whose state has one. The rarest need decides.
    const prepared =
      contentsOf(target ? needsOf(target) : [])
        .map((ctor) => this.holders.get(ctor) ?? [])
        .filter(({ length }) => length > 0)
        .sort((a, b) => a.length - b.length)
        .at(0) ?? [];
    const parent =
      entries.length === 0 || dice.chance(0.1)
        ? undefined
        : prepared.length > 0 && dice.chance(0.8)
          ? dice.pick(prepared)
          : pick();
    const sample = parent
      ? mutator.mutated(parent, dice, { donor: pick, target }, dice.between(0, 2))
      : mutator.fresh(dice.between(2, 10), dice);
    const { rules, pairs, held } = featuresOf(sample.trace, this.given);
    for (const gap of gapIn(this.sos, sample.trace))
      if (!seen.has(gap) && seen.add(gap)) this.schedule(sample, found, SPACING_OF_STUCK);
    const pioneer = rules.some((rule) => !seen.has(rule));
    // A run that sticks is a poor start for others, so it is kept only for a rule that nothing else has fired.
    if (!pioneer && (sample.trace.status === 'stuck' || pairs.every((pair) => seen.has(pair)))) return;
    for (const feature of runsOn(sample) ? [...rules, ...pairs] : rules) seen.add(feature);
    if (!pioneer && !runsOn(sample) && entries.length > 20) return;
    entries.push({ sample, found });
    for (const ctor of held) this.holders.set(ctor, [...(this.holders.get(ctor) ?? []), sample]);
    if (!pioneer) return;
    this.pioneers.push({ sample, found });
    this.schedule(sample, found, 1);
  }

  private schedule(sample: Sample, found: number, spacing: number): void {
    let turn = Math.floor(found / TRIES_PER_CASE);
    while (this.turns.has(turn) || !this.isFree(turn) || (turn + 1) % spacing !== 0) turn++;
    this.turns.set(turn, sample);
  }
}

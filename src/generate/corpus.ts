// The programs that reached a new rule or a new pair of rules, grown by mutating those that did before.
import { once } from '../term/once.js';
import { ENTRY } from '../core/guards.js';
import type { Rule } from '../core/language.js';
import { isGuard, isStep, rootOf } from '../core/premises.js';
import type { Machines } from '../machine/machines.js';
import { obtain } from '../term/collections.js';
import type { Constructor } from '../term/sort.js';
import { contentsOf, featuresOf, signsIn } from './features.js';
import type { Grammar } from './grammar.js';
import { type Sample, Mutator, runsOn } from './programs.js';
import { Random, caseSeed } from './random.js';
import { type Target, general, partsOfTarget } from './redexes.js';
import { CHANCE } from './weights.js';

/** How far the corpus grows for each case of a check, and in all. */
const TRIES_PER_CASE = 12;
const MAX_TRIES = 12_000;
/** A function that never returns uses a whole budget, so such a try counts as many. */
const COST_OF_RUNAWAY = 50;
/** The tries that it may take to find a program that runs on, before that is all that is looked for. */
const PATIENCE = 200;
/** At most one case in this many is a program that was kept for a sign of a fault. */
const SPACING_OF_SIGNS = 10;

const triesFor = (index: number): number => Math.min(MAX_TRIES, TRIES_PER_CASE * (index + 1));

interface Entry {
  readonly sample: Sample;
  /** The number of the try that found it. */
  readonly found: number;
}

/** What the rules of a target match, in the term and in the state. */
const needsOf = once(({ term, rules }: Target): readonly Constructor[] => {
  const entries = rules.flatMap(({ premises }) => premises.filter((premise) => isGuard(premise, ENTRY)));
  return contentsOf([term, ...entries.map(({ result }) => result)]);
});

/** It grows in an order that the seed alone decides, and case `i` sees a fixed part of it, so workers and shards agree. */
export class Corpus {
  readonly mutator: Mutator;
  private readonly entries: Entry[] = [];
  /** Those whose state comes to hold a value of each kind, by the component that holds it. */
  private readonly holders = new Map<Constructor, Map<number, Sample[]>>();
  /** Those that fire each written rule. */
  private readonly firing = new Map<Rule, Entry[]>();
  /** The same without the congruence rules, which have no edges. */
  private readonly reductions: [Rule, Entry[]][] = [];
  /** The rules that fail the symbolic check of invertibility. */
  private readonly refused: ReadonlySet<Rule>;
  private readonly seen = new Set<string>();
  private readonly random: Random;
  private readonly turns = new Map<number, Sample>();
  /** What the first state holds already. */
  private readonly given: readonly Constructor[];
  /** The last with the most steps, until one runs on. */
  private longest: Sample | undefined;
  private tries = 0;

  constructor(
    grammar: Grammar,
    private readonly machines: Machines,
    seed: string,
    private readonly isFree: (index: number) => boolean,
  ) {
    this.mutator = new Mutator(grammar, machines.sos, machines.bySubterms);
    this.refused = new Set(machines.refusals.flatMap(({ rule }) => rule ?? []));
    this.given = contentsOf(grammar.language.components.map(({ initial }) => initial));
    this.random = Random.salted(caseSeed(seed, 'corpus', 0));
  }

  /** The corpus as case `index` knows it. */
  at(index: number): Sample[] {
    const tries = triesFor(index);
    while (this.tries < tries) this.consider(this.candidate(), this.tries++);
    return this.entries.filter(({ found }) => found < tries).map(({ sample }) => sample);
  }

  /** Each program that was the first to fire a rule, or to show some sign of a fault, is a case itself, at the next turn that is free. Call `at` first. */
  firstToCoverAt(index: number): Sample | undefined {
    return this.turns.get(index);
  }

  /** Other literals in a program that fires some rule, rare rules being as likely as common ones. Call `at` first. */
  varied(index: number, random: Random): Sample | undefined {
    return this.variedBefore(triesFor(index), random);
  }

  private variedBefore(tries: number, random: Random): Sample | undefined {
    const known = ({ found }: Entry): boolean => found < tries;
    const fired = this.reductions.filter(([, entries]) => known(entries[0]));
    if (fired.length === 0) return undefined;
    const guarded = fired.filter(([{ premises }]) => premises.length > 0);
    const [rule, entries] = random.pick(guarded.length > 0 && random.chance(CHANCE.guardedRule) ? guarded : fired);
    return this.mutator.varied(random.pick(entries.filter(known)).sample, rule, random);
  }

  private candidate(): Sample {
    const { random, mutator, entries, firing } = this;
    if (entries.length === 0 || random.chance(CHANCE.freshProgram)) return mutator.fresh(random.between(2, 10), random);
    // Where few rules make long runs hard to come by, nothing new leads to them, so the longest so far is built on.
    const { longest } = this;
    if (longest && !runsOn(longest) && this.tries > PATIENCE && random.chance(CHANCE.fromLongest))
      return mutator.mutated(longest, random, { donor: () => longest });
    const varied = random.chance(CHANCE.variedTry) ? this.variedBefore(Infinity, random) : undefined;
    if (varied) return varied;
    const donor = (): Sample =>
      random.pick(random.chance(CHANCE.rareDonor) && firing.size > 0 ? this.firingRarely() : entries).sample;
    const { target, parents = [] } = this.aim();
    const parent = parents.length > 0 && random.chance(CHANCE.preparedParent) ? random.pick(parents) : donor();
    return mutator.mutated(parent, random, { donor, target }, random.between(0, 2));
  }

  /** The entries that fire some rule. The fewer they are, the more there is to find around them. */
  private firingRarely(): Entry[] {
    const all = [...this.firing.values()];
    const [a, b] = [this.random.pick(all), this.random.pick(all)];
    return a.length < b.length ? a : b;
  }

  /** A suspect to look for, and the programs that are nearest to it. */
  private aim(): { target?: Target; parents?: readonly Sample[] } {
    const { random, seen, refused } = this;
    const { targets } = this.mutator;
    const suspects = random.chance(CHANCE.suspectTarget)
      ? targets.filter(({ rules }) => rules.some((rule) => refused.has(rule) || (rule.written && !seen.has(rule.name))))
      : [];
    if (suspects.length === 0) return {};
    const target = random.pick(suspects);
    const parts = partsOfTarget(target);
    const visitors = [...this.firing].flatMap(([rule, entries]) =>
      rootOf(rule) === target.term.ctor ? entries.map(({ sample }) => sample) : [],
    );
    if (visitors.length > 0 && parts.length > 0 && random.chance(CHANCE.childOfTarget))
      return { target: random.pick(parts), parents: visitors };
    const holding = (ctor: Constructor): Sample[] => random.pick([...(this.holders.get(ctor)?.values() ?? [[]])]);
    const values = needsOf(target).filter(({ sort }) => sort.steps);
    if (values.length > 0 && this.holders.size > 0 && random.chance(CHANCE.storedValue)) {
      // The state may have to be set up first: put such a value into a program that stores another.
      const ctor = random.pick(values);
      const parents = holding(random.pick([...this.holders.keys()]));
      return { target: { ...target, term: general(ctor), sort: ctor.sort }, parents };
    }
    // A rule that needs a closure, say, is best looked for in a program whose state has one. The rarest need decides.
    const prepared = needsOf(target)
      .map(holding)
      .filter(({ length }) => length > 0);
    return { target, parents: prepared.sort((a, b) => a.length - b.length).at(0) };
  }

  private consider(sample: Sample, found: number): void {
    const { entries, seen } = this;
    const { status, steps } = sample.trace;
    if (
      status !== 'stuck' &&
      (!this.longest || (!runsOn(this.longest) && steps.length >= this.longest.trace.steps.length))
    )
      this.longest = sample;
    if (sample.trace.runaway) this.tries += COST_OF_RUNAWAY;
    const { rules, pairs, held } = featuresOf(sample.trace, this.given);
    const signs = signsIn(this.machines, sample.trace, this.refused).filter((sign) => !seen.has(sign));
    if (signs.length > 0) this.schedule(sample, found, SPACING_OF_SIGNS);
    for (const sign of signs) seen.add(sign);
    const names = [...rules].map(({ name }) => name);
    const coversNew = names.some((name) => !seen.has(name));
    // A run that sticks is a poor start for others, so it is kept only for a rule that nothing else has fired.
    if (!coversNew && (sample.trace.status === 'stuck' || pairs.every((pair) => seen.has(pair)))) return;
    for (const feature of runsOn(sample) ? [...names, ...pairs] : names) seen.add(feature);
    if (!coversNew && !runsOn(sample) && entries.length > 20) return;
    entries.push({ sample, found });
    for (const [i, ctors] of held.entries())
      for (const ctor of ctors)
        obtain(
          obtain(this.holders, ctor, () => new Map()),
          i,
          () => [],
        ).push(sample);
    for (const rule of [...rules].filter(({ written }) => written)) {
      const firing = obtain(this.firing, rule, () => []);
      if (firing.push({ sample, found }) === 1 && !rule.premises.some(isStep)) this.reductions.push([rule, firing]);
    }
    if (coversNew) this.schedule(sample, found, 1);
  }

  private schedule(sample: Sample, found: number, spacing: number): void {
    let turn = Math.floor(found / TRIES_PER_CASE);
    while (this.turns.has(turn) || !this.isFree(turn) || (turn + 1) % spacing !== 0) turn++;
    this.turns.set(turn, sample);
  }
}

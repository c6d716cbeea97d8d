// The programs that reached a new rule or a new pair of rules, grown by mutating those that did before.
import { obtain } from '../cfg/net.js';
import type { Rule } from '../language/language.js';
import { rootOf } from '../language/premises.js';
import type { Machines } from '../machine/machines.js';
import type { Constructor } from '../term/sort.js';
import { contentsOf, featuresOf, signsIn } from './features.js';
import type { Grammar } from './grammar.js';
import { type Sample, Mutator, runsOn } from './programs.js';
import { Dice, caseSeed } from './random.js';
import { type Target, general, partsOfTarget } from './redexes.js';

/** How far the corpus grows for each case of a check, and in all. */
const TRIES_PER_CASE = 12;
const MAX_TRIES = 12_000;
/** At most one case in this many is a program that was kept for a sign of a fault. */
const SPACING_OF_SIGNS = 10;

interface Entry {
  readonly sample: Sample;
  /** The number of the try that found it. */
  readonly found: number;
}

/** What the rules of a target match, in the term and in the state. */
function needsOf({ term, rules }: Target): Constructor[] {
  const entries = rules.flatMap(({ premises }) => premises.filter((premise) => premise.kind === 'entry'));
  return contentsOf([term, ...entries.map(({ pattern }) => pattern)]);
}

/** It grows in an order that the seed alone decides, and case `i` sees a fixed part of it, so workers and shards agree. */
export class Corpus {
  readonly mutator: Mutator;
  private readonly entries: Entry[] = [];
  /** Those that were the first to fire a rule. */
  private readonly pioneers: Entry[] = [];
  /** Those whose state comes to hold a value of each kind. */
  private readonly holders = new Map<Constructor, Sample[]>();
  /** Those whose run rewrites each constructor. */
  private readonly visitors = new Map<Constructor, Sample[]>();
  /** The rules that fail the symbolic check of invertibility. */
  private readonly refused: ReadonlySet<Rule>;
  private readonly roots: ReadonlyMap<string, Constructor>;
  private readonly seen = new Set<string>();
  private readonly dice: Dice;
  private readonly turns = new Map<number, Sample>();
  /** What the first state holds already. */
  private readonly given: readonly Constructor[];
  private tries = 0;

  constructor(
    grammar: Grammar,
    private readonly machines: Machines,
    seed: string,
    private readonly isFree: (index: number) => boolean,
  ) {
    this.mutator = new Mutator(grammar, machines.sos);
    this.refused = new Set(machines.refusals.map(({ rule }) => rule));
    this.roots = new Map(grammar.language.rules.map((rule) => [rule.name, rootOf(rule)]));
    this.given = contentsOf(grammar.language.components.map(({ initial }) => initial));
    this.dice = Dice.salted(caseSeed(seed, 'corpus', 0));
  }

  /** The corpus as case `index` knows it. */
  at(index: number): Sample[] {
    const tries = Math.min(MAX_TRIES, TRIES_PER_CASE * (index + 1));
    while (this.tries < tries) this.consider(this.candidate(), this.tries++);
    return this.entries.filter(({ found }) => found < tries).map(({ sample }) => sample);
  }

  /** Each program that was the first to fire a rule, or to show some sign of a fault, is a case itself, at the next turn that is free. Call `at` first. */
  pioneerAt(index: number): Sample | undefined {
    return this.turns.get(index);
  }

  private candidate(): Sample {
    const { dice, mutator, entries, pioneers } = this;
    if (entries.length === 0 || dice.chance(0.1)) return mutator.fresh(dice.between(2, 10), dice);
    const donor = (): Sample => dice.pick(dice.chance(0.3) && pioneers.length > 0 ? pioneers : entries).sample;
    const { target, parents = [] } = this.aim();
    const parent = parents.length > 0 && dice.chance(0.8) ? dice.pick(parents) : donor();
    return mutator.mutated(parent, dice, { donor, target }, dice.between(0, 2));
  }

  /** A suspect to look for, and the programs that are nearest to it. */
  private aim(): { target?: Target; parents?: readonly Sample[] } {
    const { dice, seen, refused } = this;
    const { targets } = this.mutator;
    const suspects = dice.chance(0.6)
      ? targets.filter(({ rules }) => rules.some((rule) => refused.has(rule) || (rule.written && !seen.has(rule.name))))
      : [];
    if (suspects.length === 0) return {};
    const target = dice.pick(suspects);
    const [parts, visitors] = [partsOfTarget(target), this.visitors.get(target.term.ctor)];
    if (visitors && parts.length > 0 && dice.chance(0.4)) return { target: dice.pick(parts), parents: visitors };
    const lacking = needsOf(target).filter((ctor) => ctor.sort.steps && !this.holders.has(ctor));
    if (lacking.length > 0 && dice.chance(0.4)) {
      // The state must be set up first: put such a value into a program that stores another.
      const ctor = dice.pick(lacking);
      return {
        target: { ...target, term: general(ctor), sort: ctor.sort },
        parents: [...this.holders.values()].flat(),
      };
    }
    // A rule that needs a closure, say, is best looked for in a program whose state has one. The rarest need decides.
    const prepared = needsOf(target).flatMap((ctor) => (this.holders.has(ctor) ? [this.holders.get(ctor) ?? []] : []));
    return { target, parents: prepared.sort((a, b) => a.length - b.length).at(0) };
  }

  private consider(sample: Sample, found: number): void {
    const { entries, seen } = this;
    const { rules, pairs, held } = featuresOf(sample.trace, this.given);
    const signs = signsIn(this.machines.sos, sample.trace, this.refused).filter((sign) => !seen.has(sign));
    if (signs.length > 0) this.schedule(sample, found, SPACING_OF_SIGNS);
    for (const sign of signs) seen.add(sign);
    const pioneer = rules.some((rule) => !seen.has(rule));
    // A run that sticks is a poor start for others, so it is kept only for a rule that nothing else has fired.
    if (!pioneer && (sample.trace.status === 'stuck' || pairs.every((pair) => seen.has(pair)))) return;
    for (const feature of runsOn(sample) ? [...rules, ...pairs] : rules) seen.add(feature);
    if (!pioneer && !runsOn(sample) && entries.length > 20) return;
    entries.push({ sample, found });
    for (const ctor of held) obtain(this.holders, ctor, () => []).push(sample);
    for (const ctor of new Set(rules.flatMap((rule) => this.roots.get(rule) ?? [])))
      obtain(this.visitors, ctor, () => []).push(sample);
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

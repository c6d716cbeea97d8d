// The clauses and rules that one case uses, as the features by which a corpus keeps cases. As in AFL, a feature is a hash.
import type { Rule } from '../../core/language.js';
import { hashOfRoot, mix } from '../../term/hash.js';
import { type Term, isNode } from '../../term/term.js';

/** Each kind of feature starts from a hash of its own. */
const KIND = { edge: 1, count: 2, frame: 3, sequence: 4, pair: 5, conclusion: 6, edgeOfTerm: 7, uses: 8 };
export const FEATURES = 2 ** 16;

export const featureOf = (hash: number): number => (hash ^ (hash >>> 16)) & (FEATURES - 1);

/** Which constructor stands in which field, and which binders have their variable used twice. */
function addTraits(term: Term, traits: number[], uses: Term[]): void {
  if (!isNode(term)) return;
  const { ctor, args } = term;
  const add = (trait: number): unknown => traits.includes(trait) || traits.push(trait);
  const before = ctor.variable ? uses.push(args[0]) : uses.length;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (isNode(arg)) add(mix(mix(mix(KIND.edgeOfTerm, hashOfRoot(term)), i), hashOfRoot(arg)));
    addTraits(arg, traits, uses);
  }
  for (const { names } of ctor.binders) {
    const first = uses.indexOf(args[names], before);
    if (first >= 0 && uses.includes(args[names], first + 1)) add(mix(KIND.uses, hashOfRoot(term)));
  }
}

export class Events {
  /** Whether to listen at all. */
  isOn = false;
  private readonly numbers = new Map<object, number>();
  private readonly found: number[] = [];
  /** For each feature, the last case that had it. */
  private readonly stamps = new Int32Array(FEATURES);
  private stamp = 0;
  private readonly firings = new Map<Rule, number>();
  /** The clauses that were used before the first step or the conclusion, and how often. */
  private readonly first: number[] = [];
  private readonly counts: number[] = [];
  private readonly reductions: number[] = [];
  /** The same, each once. */
  private readonly fired: number[] = [];
  /** What the present clause is used for: 0 for the first premises. */
  private phase = 0;
  private previous = 0;

  /** With many rules, their pairs are so many that they would fill the table, and hide which rules are rare. */
  constructor(private readonly takesPairs: boolean) {}

  /** How many cases have reduced by `rule`. */
  firingsOf(rule: Rule): number {
    return this.firings.get(rule) ?? 0;
  }

  /** How many different rules the last case has reduced by. */
  get variety(): number {
    return this.fired.length;
  }

  restart(): void {
    for (const clause of this.first) this.counts[clause] = 0;
    this.found.length = this.first.length = this.reductions.length = this.fired.length = this.phase = this.previous = 0;
    this.stamp++;
    this.isOn = true;
  }

  /** A clause ends after those that it calls, so the one before it is its last callee or a sibling. */
  clause(clause: object): void {
    if (!this.isOn) return;
    const number = this.numberOf(clause);
    this.add(mix(mix(mix(KIND.edge, this.phase), this.takesPairs ? this.previous : 0), number));
    this.previous = number;
    if (this.phase === 0 && this.counts[number]++ === 0) this.first.push(number);
  }

  /** The rules of a step, from the outside in. */
  step(rules: readonly Rule[]): void {
    if (!this.isOn) return;
    const { reductions } = this;
    this.phase = KIND.sequence;
    if (rules.length === 0) return;
    const reduction = this.numberOf(rules[rules.length - 1]);
    const framed = mix(mix(KIND.frame, rules.length > 1 ? this.numberOf(rules[rules.length - 2]) : 0), reduction);
    const pair = mix(mix(KIND.sequence, reductions.at(-1) ?? 0), reduction);
    this.add(framed);
    this.add(pair);
    this.add(mix(framed, reductions.at(-1) ?? 0));
    this.add(mix(pair, reductions.at(-2) ?? 0));
    if (!this.fired.includes(reduction)) {
      this.fired.push(reduction);
      this.firings.set(rules[rules.length - 1], this.firingsOf(rules[rules.length - 1]) + 1);
      if (this.takesPairs) for (const clause of this.first) this.add(mix(mix(KIND.pair, clause), reduction));
    }
    reductions.push(reduction);
  }

  conclusion(): void {
    this.phase = KIND.conclusion;
    this.previous = this.reductions.at(-1) ?? 0;
  }

  add(hash: number): void {
    const feature = featureOf(hash);
    if (this.stamps[feature] !== this.stamp) this.found.push(feature);
    this.stamps[feature] = this.stamp;
  }

  /**
   * Those of a case, once it is over. Counts are told apart up to 3, and then by their powers of two. Each trait of its terms
   * is paired with each clause and rule, as in Goldstein et al., "Do Judge a Test by its Cover".
   */
  features(terms: readonly Term[]): readonly number[] {
    const traits: number[] = [];
    for (const term of terms) addTraits(term, traits, []);
    if (!this.takesPairs) {
      for (const trait of traits) this.add(trait);
      return this.found;
    }
    for (const trait of traits) {
      for (const clause of this.first) this.add(mix(trait, clause));
      for (const rule of this.fired) this.add(mix(trait, rule));
    }
    for (const clause of this.first) {
      const count = this.counts[clause];
      for (const other of this.first) if (other < clause) this.add(mix(mix(KIND.pair, clause), other));
      this.add(mix(mix(KIND.count, clause), count < 4 ? count : 33 - Math.clz32(count)));
    }
    return this.found;
  }

  private numberOf(used: object): number {
    let number = this.numbers.get(used);
    if (number === undefined) {
      this.numbers.set(used, (number = this.numbers.size + 1));
      this.counts[number] = 0;
    }
    return number;
  }
}

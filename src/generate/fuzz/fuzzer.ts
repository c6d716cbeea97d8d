// A coverage-guided search for cases of one stated property (Lampropoulos, Hicks and Pierce, "Coverage Guided, Property
// Based Testing"). For each feature it keeps the smallest case that meets the first premise, and it mutates those.
import { constantsOfProperty } from '../../core/constants.js';
import type { StatedProperty } from '../../core/language.js';
import { isStep, rootOf } from '../../core/premises.js';
import type { Machines } from '../../machine/machines.js';
import { digest, mix } from '../../term/hash.js';
import type { Constructor } from '../../term/sort.js';
import type { Node, Term } from '../../term/term.js';
import type { Grammar } from '../grammar.js';
import { rederived, takesSearch } from '../judgments/rederive.js';
import type { Random } from '../random.js';
import { FUZZ } from '../weights.js';
import { FEATURES } from './events.js';
import { CaseMutator, type Prepared } from './mutator.js';
import { type Screened, Screen } from './screen.js';

const LARGEST = 90;
/** What the premise gives is a feature if it is no heavier, so there is a case for each small type. */
const HEAVIEST_RESULT = 7;
const REMEMBERED = 2 ** 18;
const WALKERS = 64;
const CLIMBERS = 4;
/** A rule that fewer cases have fired is aimed at. */
const SELDOM = 10;
/** A parent is the smallest of two to this many. */
const TOURNAMENT = 6;
/** In the units of a screen's work. A parent that is cheap to try gets more mutants. */
const WORK = { mutant: 25, site: 3, admitted: 60, parent: 2000, perSize: 500, slowestSample: 5000 };
/** A case that fails a later premise may be a step towards one that does not, but must not take its place. */
const SALT: Record<Screened, number> = { held: 0, discarded: 0x5bd1, undecided: 0x2c1b, suspect: 0x7f4a };

export interface Candidate {
  readonly terms: readonly Term[];
  readonly input: string;
}

export interface Entry extends Candidate {
  readonly size: number;
  readonly screened: Screened;
  /** Mainly its size, but a case that is slow to try counts as larger. */
  readonly cost: number;
  readonly isNewShape: boolean;
  /** How many different rules its run takes, if that was followed to its end. */
  readonly variety: number;
  prepared?: Prepared;
}

type Rederive = (terms: readonly Term[]) => Term[] | undefined;

export class Fuzzer {
  /** Larger cases are not tried. */
  largest: number;
  /** How many cases have met all the premises, not counting those that it remembers having tried. */
  met = 0;
  private readonly mutator: CaseMutator;
  private readonly screen: Screen;
  private readonly best = new Array<Entry | undefined>(FEATURES);
  private readonly hits = new Uint32Array(FEATURES);
  private readonly features: number[] = [];
  /** The hashes of recent cases, each in the one slot that it may have. */
  private readonly tried = new Int32Array(REMEMBERED);
  /** Where random walks stand, whether or not they have shown anything new. */
  private readonly walkers: Entry[] = [];
  /** Set where the premises are not tested by compiled code. */
  private readonly rederive: Rederive | undefined;
  private readonly climbers: (Entry | undefined)[] = [];
  private isWalking = false;
  private spent = 0;
  private lastNew = 0;
  /** Of the cases that met all the premises since the last report: the last that was kept, and the last of all. */
  private kept: Entry | undefined;
  private latest: Entry | undefined;

  constructor(
    machines: Machines,
    grammar: Grammar,
    property: StatedProperty,
    private readonly random: Random,
  ) {
    const { quantified, open } = property;
    const [sorts, screen] = [quantified.map(({ sort }) => sort), new Screen(machines, property)];
    const resultsFor = (term: Node): readonly Term[] =>
      sorts.length === 1 && sorts[0] === term.ctor.sort && screen.admits([term], '') ? screen.results : [];
    this.mutator = new CaseMutator(grammar, sorts, open.length, random, constantsOfProperty(property), resultsFor);
    this.screen = screen;
    const wanted = property.goal && { ...property, goal: property.goal };
    const reductions = grammar.language.rules.filter(({ written, premises }) => written && !premises.some(isStep));
    const sought = (): Constructor[] => reductions.filter((rule) => screen.events.firingsOf(rule) < SELDOM).map(rootOf);
    this.rederive =
      wanted && takesSearch(wanted)
        ? (terms) => screen.counting(() => rederived(wanted, terms, grammar.language, random, sought()))
        : undefined;
    this.largest = grammar.scaled(LARGEST);
  }

  get work(): number {
    return this.spent + this.screen.work;
  }

  /** Tries a case, and keeps it if it shows anything new. Only one that is new and meets the first premise is given back. */
  consider({ terms, input }: Candidate, isSolution = false): Entry | undefined {
    const { screen, mutator } = this;
    this.spent += WORK.mutant;
    const measure = mutator.measured(terms, this.largest);
    if (!measure) return undefined;
    const { size, weight, hash, shape } = measure;
    this.spent += weight;
    if (!this.isNew(hash) || !(isSolution || screen.admits(terms, input))) return undefined;
    this.spent += WORK.admitted;
    const { events, work } = screen;
    const results = isSolution ? [] : screen.results;
    const screened = screen.screen(terms, input);
    const cost = size + (weight + screen.work - work) / WORK.perSize;
    const variety = screened === 'held' ? events.variety : 0;
    const entry = { terms, input, size, screened, cost, isNewShape: this.isNew(~shape), variety, prepared: undefined };
    const given = digest(results, HEAVIEST_RESULT, false);
    if (given.weight <= HEAVIEST_RESULT) events.add(mix(given.hash, 1));
    const isKept = this.keeps(entry, events.features(terms));
    if (isKept) mutator.donate(terms, results);
    if (this.walkers.length < WALKERS) this.walkers.push(entry);
    else if (this.isWalking || this.random.chance(FUZZ.joinsWalk))
      this.walkers[this.random.between(0, WALKERS - 1)] = entry;
    if (screened === 'discarded') return entry;
    this.met++;
    if (screen.work - work > WORK.slowestSample * screen.breadth ** 2) return entry;
    if (isKept) this.kept = entry;
    else this.latest = entry;
    return entry;
  }

  /** Mutates until its work has come to `work`, or a case is suspect. */
  fuzz(work: number): Entry | undefined {
    const { random, walkers } = this;
    while (this.work < work && walkers.length > 0) {
      if (this.rederive && random.chance(FUZZ.climbs)) {
        const suspect = this.climb(this.rederive);
        if (suspect) return suspect;
        continue;
      }
      const stale = 1 - this.lastNew / this.spent;
      this.isWalking =
        this.features.length === 0 || random.chance(Math.min(Math.max(FUZZ.leastWalk, stale), FUZZ.mostWalk));
      const [a, b] = [random.pick(walkers), random.pick(walkers)];
      const suspect = this.mutate(this.isWalking ? (a.size < b.size ? b : a) : this.chosen());
      if (suspect) return suspect;
    }
    return undefined;
  }

  /** Up to two of the cases that have met the premises since the last call. None was slow to screen, since judging is slower still. */
  takeSamples(): Entry[] {
    const samples = [this.kept, this.latest].filter((entry) => !!entry);
    this.kept = this.latest = undefined;
    return samples;
  }

  /** Tries some mutants of `entry`, and now and then goes on from one of them. It stops at a suspect. */
  mutate(entry: Candidate & Pick<Entry, 'prepared'>): Entry | undefined {
    const { random, mutator } = this;
    const { input } = entry;
    let parent = (entry.prepared ??= this.prepare(entry.terms));
    for (const end = this.work + WORK.parent; this.work < end;) {
      const derived = this.rederive && random.chance(FUZZ.rederived) ? this.rederive : undefined;
      let terms = derived ? derived(parent.terms) : mutator.mutated(parent);
      if (terms && !derived && random.chance(FUZZ.twice) && mutator.measured(terms, this.largest))
        terms = mutator.mutated(this.prepare(terms));
      const found = terms && this.consider({ terms, input }, !!derived);
      if (!terms) this.spent += WORK.site;
      if (found?.screened === 'suspect') return found;
      if (found?.isNewShape && !derived) mutator.reward();
      if (found && random.chance(FUZZ.drift)) parent = this.prepare(found.terms);
    }
    return undefined;
  }

  /** One step of a climb towards cases that take many different rules. Parts that make no difference yet are kept too. */
  private climb(rederive: Rederive): Entry | undefined {
    const { random, climbers } = this;
    const place = random.between(0, CLIMBERS - 1);
    const from = (climbers[place] ??= this.promising());
    const terms = rederive(from.terms);
    const found = terms && this.consider({ terms, input: from.input }, true);
    this.spent += WORK.site;
    if (found && found.variety >= from.variety) climbers[place] = found;
    if (random.chance(FUZZ.startsAnew)) climbers[place] = undefined;
    return found?.screened === 'suspect' ? found : undefined;
  }

  /** Of a few walkers, the largest of those that take the most rules. */
  private promising(): Entry {
    const some = Array.from({ length: TOURNAMENT }, () => this.random.pick(this.walkers));
    return some.sort((a, b) => b.variety - a.variety || b.size - a.size)[0];
  }

  private isNew(hash: number): boolean {
    const slot = hash & (REMEMBERED - 1);
    if (this.tried[slot] === (hash | 0)) return false;
    this.tried[slot] = hash;
    return true;
  }

  /** Whether it is now the best case for one of its features. */
  private keeps(entry: Entry, features: readonly number[]): boolean {
    const salt = SALT[entry.screened];
    let isKept = false;
    for (let i = 0; i < features.length; i++) {
      const feature = features[i] ^ salt;
      const best = this.best[feature];
      this.hits[feature]++;
      if (best && best.cost <= entry.cost) continue;
      if (!best) this.lastNew = (this.features.push(feature), this.spent);
      this.best[feature] = entry;
      isKept = true;
    }
    return isKept;
  }

  private prepare(terms: readonly Term[]): Prepared {
    const prepared = this.mutator.prepare(terms);
    this.spent += WORK.site * prepared.sites;
    return prepared;
  }

  private chosen(): Entry {
    const { random, features, hits } = this;
    const best = this.best as Entry[];
    const byRarity = random.chance(FUZZ.rare);
    let chosen = random.pick(features);
    for (let left = byRarity ? 1 : random.between(1, TOURNAMENT - 1); left > 0; left--) {
      const other = random.pick(features);
      if (byRarity ? hits[other] < hits[chosen] : best[other].cost < best[chosen].cost) chosen = other;
    }
    return best[chosen];
  }
}

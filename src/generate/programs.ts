// Makes programs, and changes them. A program drawn from the grammar mostly sticks at once, so each is run to see.
import { constantsIn, constantsOfRules } from '../core/constants.js';
import type { Rule } from '../core/language.js';
import { rootOf } from '../core/premises.js';
import { newWorld } from '../core/world.js';
import { type Sos, startConfig } from '../core/sos.js';
import { innermostStuck } from '../machine/explain/stuck.js';
import { type Trace, traceOf } from '../machine/run/trace.js';
import { obtain } from '../term/collections.js';
import { locate } from '../term/locate.js';
import { type Constructor, type Sort, NON_VALUE, VALUE } from '../term/sort.js';
import {
  type Constant,
  type Node,
  type Term,
  isNode,
  isResult,
  list,
  matchTypeOf,
  node,
  positionOf,
} from '../term/term.js';
import { size, subterms } from '../term/walk.js';
import { type Grammar, breadthOf } from './grammar.js';
import { type Wanted, randomSolution } from './judgments/derivations.js';
import { validatingProperty } from './judgments/validated.js';
import type { Random } from './random.js';
import { type Filler, type Target, Redexes, targetsOf } from './redexes.js';
import { type Site, replaceAt, sitesOf } from './sites.js';
import { TermGenerator } from './terms.js';
import { CHANCE } from './weights.js';

const STEPS_TRIED = 40;
const LARGEST_PROGRAM = 40;
const REPAIRS = 2;
/** Less than a check allows, since a function that never returns is met again and again here. */
const BUDGET = 1000;

export interface Sample {
  readonly program: Term;
  readonly input: string;
  readonly trace: Trace;
}

/** What a mutation may draw on: another program to take a part from, and a left side to put in. */
export interface Aims {
  readonly donor?: () => Sample;
  readonly target?: Target;
}

export function runsOn({ trace }: Sample): boolean {
  return trace.status !== 'stuck' && trace.steps.length >= 5;
}

export class Mutator {
  private readonly redexes: Redexes;
  /** The constants in the rules for each constructor. */
  private readonly edges = new Map<Constructor, Constant[]>();
  private readonly sited = new WeakMap<object, readonly Site[]>();
  private readonly largest: number;
  private readonly budget: number;
  private readonly accepted: Wanted | undefined;
  readonly targets: readonly Target[];

  constructor(
    private readonly grammar: Grammar,
    private readonly sos: Sos,
    private readonly bySubterms = sos,
  ) {
    this.redexes = new Redexes(grammar.language);
    this.largest = grammar.scaled(LARGEST_PROGRAM);
    this.targets = targetsOf(grammar.language);
    this.accepted = validatingProperty(grammar.language);
    this.budget = BUDGET * (this.accepted ? breadthOf(grammar.language) : 1);
  }

  /** Straight from the grammar, or from the rules of a judgment that programs must meet. */
  fresh(wanted: number, random: Random): Sample {
    const { grammar, accepted } = this;
    const terms = new TermGenerator(grammar, random);
    const [derived = terms.term(grammar.language.program, grammar.scaled(wanted))] =
      (accepted && random.chance(CHANCE.derivedProgram) && randomSolution(accepted, grammar.language, random)) || [];
    return this.tried(derived, terms.input());
  }

  /** `parent` with one change, and with what then sticks drawn again unless `repairs` is 0. */
  mutated(parent: Sample, random: Random, aims: Aims, repairs = REPAIRS): Sample {
    const sites = this.sites(parent);
    const fitting = sites.filter(({ sort }) =>
      [sort, ...(sort.kind === 'List' ? sort.parameters : [])].includes(aims.target?.sort as Sort),
    );
    let sample =
      fitting.length > 0
        ? this.changed(parent, random.pick(fitting), random, aims)
        : this.changed(parent, random.pick(sites), random, { donor: aims.donor });
    for (let left = repairs; left > 0 && sample.trace.status === 'stuck'; left--) {
      const stuck = positionOf(innermostStuck(this.bySubterms, sample.trace.last).term);
      const near = this.sites(sample).filter(
        ({ term, parent }) => stuck && [term, parent?.term ?? term].map(positionOf).includes(stuck),
      );
      if (near.length === 0) break;
      const repaired = this.changed(sample, random.pick(near), random, { donor: aims.donor });
      if (repaired.trace.status !== 'stuck' || repaired.trace.steps.length > sample.trace.steps.length)
        sample = repaired;
    }
    return sample;
  }

  /** `parent` with many of its numbers, strings and truths drawn again. Coverage does not tell those apart. */
  withOtherConstants(parent: Sample, random: Random): Sample {
    const terms = new TermGenerator(this.grammar, random);
    const redrawn = terms.withOtherConstants({ term: parent.program, sort: this.grammar.language.program });
    return this.tried(redrawn, terms.input());
  }

  /** `parent` with a literal or two changed near where `rule` fires, to try the edges of the rules for that constructor. */
  varied(parent: Sample, rule: Rule, random: Random): Sample {
    const root = rootOf(rule);
    const near = obtain(this.edges, root, () =>
      constantsOfRules(this.grammar.language.rules.filter((each) => rootOf(each) === root)),
    );
    const terms = new TermGenerator(
      this.grammar,
      random,
      random.chance(CHANCE.ruleConstant) ? near : constantsIn([parent.program]),
    );
    const firing = parent.trace.steps.filter(({ derivations }) =>
      derivations.some(({ rules }) => rules.includes(rule)),
    );
    const redexes = firing
      .slice(0, 1)
      .flatMap(({ from }) => subterms(from.term).filter((term) => isNode(term) && term.ctor === root));
    // A literal keeps its position as it travels through the state.
    const involved = new Set(redexes.flatMap(subterms).map(positionOf));
    let program = parent.program;
    for (let left = random.between(1, 2); left > 0; left--) {
      const literals = this.sites({ ...parent, program }).filter(({ term, sort }) => sort.steps && isResult(term));
      const close = literals.filter(({ term }) => involved.has(positionOf(term)));
      if (literals.length === 0) break;
      const site = random.pick(close.length > 0 && random.chance(CHANCE.literalInRedex) ? close : literals);
      const old = site.term as Node;
      const isPlain = old.args.length > 0 && old.args.every((arg) => typeof arg !== 'object');
      const literal =
        isPlain && random.chance(CHANCE.sameConstructor)
          ? node(
              old.ctor,
              old.ctor.fields.map(({ sort }) => terms.term(sort, 0)),
            )
          : terms.rooted(site.sort, VALUE, 2);
      program = replaceAt(site, literal);
    }
    return this.grammar.isClosed(program) ? this.tried(program, parent.input) : parent;
  }

  private tried(term: Term, input: string): Sample {
    const program = locate(term);
    return {
      program,
      input,
      trace: traceOf(this.sos, startConfig(this.grammar.language, program, newWorld(input, this.budget)), STEPS_TRIED),
    };
  }

  private sites({ program }: Sample): readonly Site[] {
    const known = typeof program === 'object' ? this.sited.get(program) : undefined;
    const sites = known ?? sitesOf({ term: program, sort: this.grammar.language.program });
    if (!known && typeof program === 'object') this.sited.set(program, sites);
    return sites;
  }

  private changed(parent: Sample, site: Site, random: Random, aims: Aims): Sample {
    const names = subterms(parent.program).filter((term) => typeof term === 'symbol');
    const terms = new TermGenerator(this.grammar, random, names);
    const replacement = this.replacement(site, terms, random, aims);
    const program = replacement === undefined ? undefined : replaceAt(site, replacement);
    if (program === undefined || size(program) > this.largest || !this.grammar.isClosed(program)) return parent;
    return this.tried(program, random.chance(CHANCE.otherInput) ? terms.input() : parent.input);
  }

  private replacement(site: Site, terms: TermGenerator, random: Random, aims: Aims): Term | undefined {
    const { sort, scope } = site;
    const { donor, target } = aims;
    const names = terms.hints.filter((hint) => typeof hint === 'symbol');
    const donated = (wanted: Site['sort']): Term | undefined => {
      const fitting = donor
        ? this.sites(donor()).filter((other) => other.sort === wanted && size(other.term) <= this.largest / 3)
        : [];
      return fitting.length > 0 ? random.pick(fitting).term : undefined;
    };
    if (sort.kind === 'List' && (target ?? random.chance(CHANCE.longerList))) {
      // A list keeps what it had, so that a statement can be put before others.
      const [element] = sort.parameters;
      const item =
        this.grammar.smallest(element, scope) < Infinity
          ? this.replacement({ ...site, sort: element, term: terms.term(element, 2, scope) }, terms, random, aims)
          : undefined;
      return item === undefined ? undefined : list(sort, [item], site.term);
    }
    if (!target && random.chance(CHANCE.donatedTerm)) return donated(sort);
    const aimable = this.targets.filter((each) => each.sort === sort);
    if (!target && (aimable.length === 0 || random.chance(CHANCE.unaimedTerm)))
      return terms.term(sort, random.between(1, 5), scope);
    let old: Term | undefined = random.chance(CHANCE.keepsOldTerm) ? site.term : undefined;
    const fill: Filler = (variable, inner) => {
      if (variable.sort.kind === 'Name' && names.length > 0 && random.chance(CHANCE.knownName))
        return random.pick(names);
      const reuses = variable.sort === sort && old !== undefined && random.chance(CHANCE.oldTermHere);
      const term = reuses
        ? old
        : variable.sort.steps && random.chance(CHANCE.donatedPart)
          ? donated(variable.sort)
          : undefined;
      if (reuses) old = undefined;
      if (term !== undefined && (variable.matchType !== NON_VALUE || matchTypeOf(term) === NON_VALUE)) return term;
      if (this.grammar.smallest(variable.sort, inner) === Infinity) return undefined;
      return variable.matchType === NON_VALUE
        ? terms.nonValue(variable.sort, 3, inner)
        : terms.term(variable.sort, random.between(1, 2), inner);
    };
    const aimed = target ?? random.pick(aimable);
    return this.redexes.reaching(aimed.term, sort, scope, fill, random);
  }
}

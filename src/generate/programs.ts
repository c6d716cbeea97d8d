// Makes programs, and changes them. A program drawn from the grammar mostly sticks at once, so each is run to see.
import { type Placed, placedChildren } from '../language/builds.js';
import { newWorld } from '../language/world.js';
import { type Sos, startConfig } from '../machine/sos.js';
import { innermostStuck } from '../machine/stuck.js';
import { type Trace, traceOf } from '../machine/trace.js';
import { locate } from '../term/locate.js';
import { type Sort, NON_VALUE } from '../term/sort.js';
import { type Term, list, matchTypeOf, positionOf } from '../term/term.js';
import { fold, size, subterms, withChildren } from '../term/walk.js';
import type { Grammar } from './grammar.js';
import type { Dice } from './random.js';
import { type Filler, type Target, Redexes, targetsOf } from './redexes.js';
import { type Site, replaceAt, sitesOf } from './sites.js';
import { TermGenerator } from './terms.js';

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
  readonly targets: readonly Target[];

  constructor(
    private readonly grammar: Grammar,
    private readonly sos: Sos,
  ) {
    this.redexes = new Redexes(grammar.language);
    this.targets = targetsOf(grammar.language);
  }

  /** Straight from the grammar. */
  fresh(wanted: number, dice: Dice): Sample {
    const terms = new TermGenerator(this.grammar, dice);
    return this.tried(terms.term(this.grammar.language.program, wanted), terms.input());
  }

  /** `parent` with one change, and with what then sticks drawn again unless `repairs` is 0. */
  mutated(parent: Sample, dice: Dice, aims: Aims, repairs = REPAIRS): Sample {
    const sites = this.sites(parent);
    const fitting = sites.filter(({ sort }) =>
      [sort, ...(sort.kind === 'List' ? sort.parameters : [])].includes(aims.target?.sort as Sort),
    );
    let sample =
      fitting.length > 0
        ? this.changed(parent, dice.pick(fitting), dice, aims)
        : this.changed(parent, dice.pick(sites), dice, { donor: aims.donor });
    for (let left = repairs; left > 0 && sample.trace.status === 'stuck'; left--) {
      const stuck = positionOf(innermostStuck(this.sos, sample.trace.last).term);
      const near = this.sites(sample).filter(
        ({ term, parent }) => stuck && [term, parent?.term ?? term].map(positionOf).includes(stuck),
      );
      if (near.length === 0) break;
      const repaired = this.changed(sample, dice.pick(near), dice, { donor: aims.donor });
      if (repaired.trace.status !== 'stuck' || repaired.trace.steps.length > sample.trace.steps.length)
        sample = repaired;
    }
    return sample;
  }

  /** `parent` with many of its numbers, strings and truths drawn again. Coverage does not tell those apart. */
  withOtherConstants(parent: Sample, dice: Dice): Sample {
    const terms = new TermGenerator(this.grammar, dice);
    const redrawn = fold<Placed, Term>({ term: parent.program, sort: this.grammar.language.program }, (placed) => {
      const { term, sort } = placed;
      if (typeof term === 'object')
        return { parts: placedChildren(placed), combine: (parts) => withChildren(term, parts) };
      return { result: sort.kind !== 'Name' && dice.chance(0.5) ? terms.term(sort, 0) : term };
    });
    return this.tried(redrawn, terms.input());
  }

  private tried(term: Term, input: string): Sample {
    const program = locate(term);
    return {
      program,
      input,
      trace: traceOf(this.sos, startConfig(this.grammar.language, program, newWorld(input, BUDGET)), STEPS_TRIED),
    };
  }

  private sites({ program }: Sample): Site[] {
    return sitesOf({ term: program, sort: this.grammar.language.program });
  }

  private changed(parent: Sample, site: Site, dice: Dice, aims: Aims): Sample {
    const names = subterms(parent.program).filter((term) => typeof term === 'symbol');
    const terms = new TermGenerator(this.grammar, dice, names);
    const replacement = this.replacement(site, terms, dice, aims);
    const program = replacement === undefined ? undefined : replaceAt(site, replacement);
    if (program === undefined || size(program) > LARGEST_PROGRAM || !this.grammar.isClosed(program)) return parent;
    return this.tried(program, dice.chance(0.05) ? terms.input() : parent.input);
  }

  private replacement(site: Site, terms: TermGenerator, dice: Dice, aims: Aims): Term | undefined {
    const { sort, scope } = site;
    const { donor, target } = aims;
    const donated = (wanted: Site['sort']): Term | undefined => {
      const fitting = donor
        ? this.sites(donor()).filter((other) => other.sort === wanted && size(other.term) <= LARGEST_PROGRAM / 3)
        : [];
      return fitting.length > 0 ? dice.pick(fitting).term : undefined;
    };
    if (sort.kind === 'List' && (target ?? dice.chance(0.7))) {
      // A list keeps what it had, so that a statement can be put before others.
      const [element] = sort.parameters;
      const item =
        this.grammar.smallest(element, scope) < Infinity
          ? this.replacement({ ...site, sort: element, term: terms.term(element, 2, scope) }, terms, dice, aims)
          : undefined;
      return item === undefined ? undefined : list(sort, [item], site.term);
    }
    if (!target && dice.chance(0.2)) return donated(sort);
    if (!target && (!sort.steps || dice.chance(0.25))) return terms.term(sort, dice.between(1, 5), scope);
    // The old term often goes on inside the new one, which is how a program comes to set up the state that it needs.
    let old: Term | undefined = dice.chance(0.6) ? site.term : undefined;
    const fill: Filler = (variable, inner) => {
      const reuses = variable.sort === sort && old !== undefined && dice.chance(0.6);
      const term = reuses ? old : variable.sort.steps && dice.chance(0.3) ? donated(variable.sort) : undefined;
      if (reuses) old = undefined;
      if (term !== undefined && (variable.matchType !== NON_VALUE || matchTypeOf(term) === NON_VALUE)) return term;
      if (this.grammar.smallest(variable.sort, inner) === Infinity) return undefined;
      return terms.term(variable.sort, variable.matchType === NON_VALUE ? 3 : dice.between(1, 2), inner);
    };
    const aimed = target ?? dice.pick(this.targets.filter((each) => each.sort === sort));
    return this.redexes.reaching(aimed.term, sort, scope, fill, dice);
  }
}

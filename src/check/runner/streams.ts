// The numbered cases that a seed gives. Case `i` depends on the seed, the stream's name and `i` alone.
import { type Case, CaseArbitrary, sampleCase, withTerms } from '../../generate/cases.js';
import { Corpus } from '../../generate/corpus.js';
import { termsUpTo } from '../../generate/enumerate.js';
import { Grammar } from '../../generate/grammar.js';
import { programRunBy, validatingProperty } from '../../generate/judgments/validated.js';
import { guidesGeneration, meetingPremises } from '../../generate/premises.js';
import { type Sample, runsOn } from '../../generate/programs.js';
import { Random, caseSeed } from '../../generate/random.js';
import { sitesOf } from '../../generate/sites.js';
import { TermGenerator } from '../../generate/terms.js';
import { CHANCE } from '../../generate/weights.js';
import { constantsOfProperty } from '../../core/constants.js';
import type { StatedProperty } from '../../core/language.js';
import { randomSolution } from '../../generate/judgments/derivations.js';
import { filledIn } from '../../generate/judgments/unknowns.js';
import { once } from '../../term/once.js';
import type { Machines } from '../../machine/machines.js';
import { obtain } from '../../term/collections.js';
import type { Sort } from '../../term/sort.js';
import { type Term, type Variable, isResult, matchTypeOf } from '../../term/term.js';
import type { Work } from '../property.js';
import { type Round, StatedCases } from './stated-cases.js';

const CYCLE = 10;
const MAX_ENUMERATED = 100_000;
const MUTATIONS = 4;
const LARGEST_TERM = 12;
const NARROWINGS = 4;

const hintsFor = once(constantsOfProperty);

const takesSteps = ({ premises }: StatedProperty): boolean =>
  premises.some(({ kind }) => kind === 'step' || kind === 'run');

export function isEnumerated(index: number): boolean {
  return index % CYCLE === 0;
}

type Draw = (random: Random) => Pick<Case, 'terms' | 'input'>;

export class Streams {
  readonly grammar: Grammar;
  private openGrammar: Grammar | undefined;
  private readonly corpus: Corpus;
  private readonly ofProperties = new Map<StatedProperty, StatedCases>();
  private readonly enumerations = new Map<Sort, { terms: Term[]; rest: Iterator<Term> }>();

  constructor(
    readonly machines: Machines,
    readonly seed: string,
  ) {
    this.grammar = new Grammar(machines.language);
    this.corpus = new Corpus(this.grammar, machines, seed, (index) => index % CYCLE > 1);
  }

  program(index: number): Case {
    return this.sample('programs', index, this.grammar, (random) => this.drawProgram(index, random));
  }

  /** In a language that validates its programs, half are those that a stated property runs. */
  *programOrValid(index: number): Work<Case> {
    const { language } = this.grammar;
    const [drawn, property] = [this.program(index), validatingProperty(language)];
    if (!property || index % 2 === 0 || this.corpus.firstToCoverAt(index)) return drawn;
    const { cases } = yield* this.round(property, index);
    const term = programRunBy(property, cases[Math.min(1, cases.length - 1)].terms[0].term, language);
    return term === undefined ? drawn : withTerms(drawn, [term]);
  }

  /** Of every ten: one from the enumeration, one that may well be ill formed, and the rest from the corpus. */
  drawProgram(index: number, random: Random): ReturnType<Draw> {
    const sort = this.grammar.language.program;
    const small = isEnumerated(index) ? this.enumerated(sort, (index / CYCLE) | 0) : undefined;
    const { program, input } =
      small === undefined
        ? this.fromCorpus(index, random)
        : { program: small, input: this.corpus.mutator.fresh(1, random).input };
    return { terms: [{ term: program, sort }], input };
  }

  /** Programs of any shape, which need not run. */
  shapes(index: number): Case[] {
    const { grammar } = this;
    const sort = grammar.language.program;
    const random = Random.salted(caseSeed(this.seed, 'shapes', index));
    return [1, 1, 2, 2, 3, 3].map((scale) => {
      const terms = new TermGenerator(grammar, random);
      const size = random.between(3, grammar.scaled(scale * LARGEST_TERM));
      const term = (scale > 1 ? terms.swarming() : terms).term(sort, size);
      return { terms: [{ term, sort }], input: '', open: false, salt: 0 };
    });
  }

  openTerm(index: number): Case {
    const { sorts, program } = this.machines.language;
    const grammar = (this.openGrammar ??= new Grammar(this.machines.language, true));
    return this.sample('open terms', index, grammar, (random) => {
      const terms = new TermGenerator(grammar, random);
      const sort = random.pick([program, ...sorts.filter(({ steps }) => steps)]);
      return {
        terms: [{ term: terms.term(sort, random.between(1, grammar.scaled(LARGEST_TERM))), sort }],
        input: terms.input(),
      };
    });
  }

  /** All the cases that a property gets with the number `index`. */
  round(property: StatedProperty, index: number): Work<Round> {
    return obtain(this.ofProperties, property, () => new StatedCases(this, property)).round(index);
  }

  /** From the enumeration; narrowed to meet the premises; or from the corpus or the grammar, which may meet them in other ways. */
  stated(property: StatedProperty, index: number): Case {
    const { grammar } = this;
    const { name, quantified, goal } = property;
    return this.sample(`property ${name}`, index, grammar, (random) => {
      const isWide = random.chance(CHANCE.wideCase);
      const terms = new TermGenerator(grammar, random, hintsFor(property), isWide);
      let grown: Sample | undefined;
      const unguided = (variable: Variable): Term => {
        const { sort, matchType } = variable;
        const isWhole = quantified.length === 1 && random.chance(CHANCE.wholeProgram);
        const parts = random.chance(CHANCE.fromCorpus)
          ? this.partsOf((grown ??= this.fromCorpus(index, random)), variable)
          : [];
        if (parts.length === 0) return terms.rooted(sort, matchType, random.between(1, grammar.scaled(LARGEST_TERM)));
        const term = isWhole ? parts[0] : random.pick(parts);
        return isWide || random.chance(CHANCE.otherConstants) ? terms.withOtherConstants({ term, sort }) : term;
      };
      const fill = (open: Variable): Term =>
        quantified.includes(open) || (open.sort.steps && random.chance(CHANCE.largePart))
          ? unguided(open)
          : terms.rooted(open.sort, open.matchType, random.between(1, 2));
      const isOpen = ({ sort }: Variable): boolean =>
        sort.kind === 'context' || grammar.smallest(sort, []) === Infinity;
      const openly = (variable: Variable): Term => filledIn([variable], grammar.language, random)[0];
      const small =
        isEnumerated(index) && quantified.length === 1
          ? this.enumerated(quantified[0].sort, (index / CYCLE) | 0)
          : undefined;
      let chosen = small === undefined ? undefined : [small];
      const isGuided = guidesGeneration(property) && random.chance(goal ? CHANCE.derived : CHANCE.narrowed);
      for (let tries = isGuided ? NARROWINGS : 0; tries > 0 && !chosen; tries--) {
        const built = goal
          ? randomSolution({ ...property, goal }, grammar.language, random, index)
          : meetingPremises(property, grammar, random, fill);
        // Values take no step, so they seldom show anything.
        if (tries === 1 || (goal && !takesSteps(property)) || !built?.every(isResult)) chosen = built;
      }
      const placed = quantified.map((variable, i) => ({
        term: chosen?.[i] ?? (isOpen(variable) ? openly(variable) : unguided(variable)),
        sort: variable.sort,
      }));
      return { terms: placed, input: terms.input() };
    });
  }

  /** The closed subterms of a program that `variable` may stand for, the shallowest first. */
  private partsOf({ program }: Sample, { sort, matchType }: Variable): Term[] {
    const { grammar } = this;
    return sitesOf({ term: program, sort: grammar.language.program })
      .filter((site) => site.sort === sort && matchTypeOf(site.term) & matchType && grammar.isClosed(site.term))
      .map(({ term }) => term);
  }

  private enumerated(sort: Sort, place: number): Term | undefined {
    const known = obtain(this.enumerations, sort, () => ({
      terms: [] as Term[],
      rest: termsUpTo(this.grammar, sort, LARGEST_TERM),
    }));
    while (known.terms.length <= place && place < MAX_ENUMERATED) {
      const next = known.rest.next();
      if (next.done) break;
      known.terms.push(next.value);
    }
    return known.terms.at(place);
  }

  private fromCorpus(index: number, random: Random): Sample {
    const { mutator } = this.corpus;
    const samples = this.corpus.at(index);
    const donor = (): Sample => random.pick(samples);
    if (samples.length === 0 || index % (2 * CYCLE) === 1)
      return mutator.fresh(random.between(1, Math.min(30, 4 + (index >> 2))), random);
    if (index % CYCLE === 1) return mutator.mutated(donor(), random, { donor }, 0);
    const coversNew = this.corpus.firstToCoverAt(index);
    if (coversNew) return coversNew;
    if (random.chance(CHANCE.variedCase)) {
      const varied = this.corpus.varied(index, random);
      if (varied && runsOn(varied)) return varied;
    }
    const longRunning = samples.filter(runsOn);
    const finishing = longRunning.filter(({ trace }) => trace.status === 'value');
    let sample = random.pick(
      [random.chance(CHANCE.finishingParent) ? finishing : [], longRunning, samples].find(
        (some) => some.length > 0,
      ) as Sample[],
    );
    for (let left = MUTATIONS; left > 0; left--) {
      const next =
        left === 1 ? mutator.withOtherConstants(sample, random) : mutator.mutated(sample, random, { donor }, 1);
      if (next.trace.runaway) break;
      // Some languages have only short runs.
      const isGood = longRunning.length > 0 ? runsOn(next) : next.trace.status !== 'stuck';
      if (isGood && (next.trace.status === 'value' || random.chance(CHANCE.unfinishedMutant))) sample = next;
    }
    return sample;
  }

  private sample(stream: string, index: number, grammar: Grammar, draw: Draw): Case {
    return sampleCase(new CaseArbitrary(grammar, draw), caseSeed(this.seed, stream, index));
  }
}

const latest = new WeakMap<Machines, Streams>();

/** The batches of one check share their streams. */
export function streamsFor(machines: Machines, seed: string): Streams {
  const known = latest.get(machines);
  const streams = known?.seed === seed ? known : new Streams(machines, seed);
  latest.set(machines, streams);
  return streams;
}

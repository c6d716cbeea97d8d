// Test cases as fast-check arbitraries. Its own recursive arbitraries shrink terms badly, so these shrink structurally.
import fc from 'fast-check';
import type { Placed } from '../core/builds.js';
import type { Term } from '../term/term.js';
import { size } from '../term/walk.js';
import type { Wanted } from './judgments/derivations.js';
import { type Grammar, solutionGrammar } from './grammar.js';
import { Random } from './random.js';
import { simplerSolutions } from './judgments/shrink.js';
import { shrinkInput, shrinkTerm } from './shrink.js';

const MAX_CANDIDATES = 16_000;

/** What a property is tried on. */
export interface Case {
  /** A program, an open term, or a term for each variable of a stated property. */
  readonly terms: readonly Placed[];
  readonly input: string;
  /** The terms may hold free variables, signals and `runtime` constructors, and start in a random state. */
  readonly open: boolean;
  /** Seeds the further choices that a check makes, such as stacks and stars. */
  readonly salt: number;
}

export class CaseArbitrary extends fc.Arbitrary<Case> {
  constructor(
    private readonly grammar: Grammar,
    private readonly draw: (random: Random) => Pick<Case, 'terms' | 'input'>,
    /** The judgment of which the terms are a solution, if they are. */
    private readonly wanted?: Wanted,
  ) {
    super();
  }

  override generate(source: fc.Random): fc.Value<Case> {
    const random = Random.from(source);
    return new fc.Value({ ...this.draw(random), open: this.grammar.open, salt: random.between(0, 2 ** 30) }, undefined);
  }

  override canShrinkWithoutContext(value: unknown): value is Case {
    return typeof value === 'object' && value !== null && 'terms' in value;
  }

  /** The input comes last, since a smaller program may need all of it. */
  override shrink(value: Case, termsAreDone: unknown): fc.Stream<fc.Value<Case>> {
    const terms = fc.stream(simplerTerms(this.grammar, value, this.wanted)).take(termsAreDone ? 0 : MAX_CANDIDATES);
    const inputs = fc.stream(shrinkInput(value.input)).map((input) => new fc.Value({ ...value, input }, true));
    return terms.map((simpler) => new fc.Value(simpler, false)).join(inputs);
  }
}

/** The case that `seed` gives. `fc.sample` reads settings that the host may have made for its own tests, so those are set aside. */
export function sampleCase(cases: CaseArbitrary, seed: number): Case {
  const settings = fc.readConfigureGlobal();
  fc.resetConfigureGlobal();
  try {
    return fc.sample(cases, { seed, numRuns: 1 })[0];
  } finally {
    fc.configureGlobal(settings);
  }
}

/** Goes on to the first simpler case that `fails`, until there is none. `fc.check` would run the host's hooks and plugins. */
export function* shrinkCase<Pause>(
  cases: CaseArbitrary,
  start: Case,
  fails: (simpler: Case) => Generator<Pause, boolean>,
): Generator<Pause, void> {
  let candidates = cases.shrink(start, false);
  for (let next = candidates.next(); !next.done; next = candidates.next()) {
    const { value, context } = next.value;
    if (yield* fails(value)) candidates = cases.shrink(value, context);
  }
}

function* simplerTerms(grammar: Grammar, original: Case, wanted?: Wanted): Generator<Case> {
  const { language } = grammar;
  for (const terms of wanted ? simplerSolutions(wanted, original.terms, language) : []) yield { ...original, terms };
  for (const [i, placed] of original.terms.entries()) {
    for (const term of shrinkTerm(i < (wanted?.open.length ?? 0) ? solutionGrammar(language) : grammar, placed))
      yield { ...original, terms: original.terms.with(i, { ...placed, term }) };
  }
}

export const termsOfCase = ({ terms }: Case): Term[] => terms.map(({ term }) => term);

/** `source` with other terms of the same sorts. */
export const withTerms = (source: Case, terms: readonly Term[]): Case => ({
  ...source,
  terms: source.terms.map(({ sort }, i) => ({ term: terms[i], sort })),
});

/** How many constructors its terms have. */
export const sizeOfCase = ({ terms }: Case): number => terms.reduce((sum, { term }) => sum + size(term), 0);

// The solutions of a goal as a fast-check arbitrary, for users' own properties.
import fc from 'fast-check';
import type { Language as Loaded } from '../core/language.js';
import { newWorld } from '../core/world.js';
import { type Case, CaseArbitrary } from '../generate/cases.js';
import { type Wanted, randomSolution } from '../generate/judgments/derivations.js';
import { sourceGrammar } from '../generate/grammar.js';
import { solutionsLike } from '../generate/judgments/shrink.js';
import { derivationsOf } from '../logic/derivation.js';
import type { Goal } from '../lower/goal.js';
import { readTerm } from '../syntax/notation.js';
import { sourceOf } from '../syntax/source.js';
import { InputError } from '../term/errors.js';
import { limits } from '../term/limits.js';
import type { Term } from '../term/term.js';
import { type Language, opened } from './language.js';
import type { Arbitrary } from './programs.js';
import { type Solution, goalOf, solutionOf } from './prove.js';

/** A goal with no solution must give an error, and not an endless search. */
const MAX_DRAWS = 100;

class SolutionArbitrary extends fc.Arbitrary<Solution> {
  private readonly wanted: Wanted;
  private readonly cases: CaseArbitrary;

  constructor(
    private readonly language: Loaded,
    private readonly goal: Goal,
    text: string,
  ) {
    super();
    const { judgment, variables, given } = goal;
    const wanted = (this.wanted = { goal: judgment, quantified: variables, open: variables, given });
    const draw: ConstructorParameters<typeof CaseArbitrary>[1] = (random) => {
      for (let draws = 0; draws < MAX_DRAWS; draws++) {
        const terms = randomSolution(wanted, language, random);
        if (terms && this.holds(terms))
          return { terms: terms.map((term, i) => ({ term, sort: variables[i].sort })), input: '' };
      }
      // The rules may leave no choice, and need a long derivation.
      const [terms] = solutionsLike(wanted, variables, language, limits.calls);
      if (terms && this.holds(terms))
        return { terms: terms.map((term, i) => ({ term, sort: variables[i].sort })), input: '' };
      throw new InputError(`no solution of \`${text}\` was found`);
    };
    this.cases = new CaseArbitrary(sourceGrammar(language), draw, wanted);
  }

  override generate(random: fc.Random): fc.Value<Solution> {
    return this.shown(this.cases.generate(random));
  }

  override canShrinkWithoutContext(value: unknown): value is Solution {
    try {
      const { bindings } = (value ?? {}) as Partial<Solution>;
      return (
        this.goal.variables.every(({ name }) => typeof bindings?.[name] === 'string') &&
        this.holds(this.caseOf(value as Solution).terms.map(({ term }) => term))
      );
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  override shrink(solution: Solution): fc.Stream<fc.Value<Solution>> {
    return this.cases
      .shrink(this.caseOf(solution), false)
      .filter(({ value }) => this.holds(value.terms.map(({ term }) => term)))
      .map((simpler) => this.shown(simpler));
  }

  private holds(terms: readonly Term[]): boolean {
    return !solutionsLike(this.wanted, terms, this.language, limits['search-steps']).next().done;
  }

  private caseOf({ bindings }: Solution): Case {
    const read = (text: string, sort: Case['terms'][number]['sort']): Term =>
      readTerm(this.language, sourceOf('solution', text), { sort, runtime: true });
    return {
      terms: this.goal.variables.map(({ name, sort }) => ({ sort, term: read(bindings[name], sort) })),
      input: '',
      open: false,
      salt: 0,
    };
  }

  private shown({ value }: fc.Value<Case>): fc.Value<Solution> {
    const { goal } = this;
    const terms = value.terms.map(({ term }) => term);
    const solution = solutionOf(
      goal,
      terms,
      () => derivationsOf(goal.judgment, [...terms, ...goal.given], newWorld())[0],
    );
    return new fc.Value(
      Object.defineProperty(solution, fc.toStringMethod, { value: () => JSON.stringify(solution.bindings) }),
      true,
    );
  }
}

/**
 * A fast-check arbitrary of the solutions of a goal, which come from random derivations and shrink to other solutions.
 * Nothing is left unknown in them.
 *
 * @throws InputError if the goal has a mistake; and on drawing, if no solution is found.
 * @example
 * fc.assert(fc.property(solutions(stlc, '{} ⊢ e : t'), ({ bindings }) => run(stlc, bindings.e).status === 'value'));
 */
export function solutions(language: Language, goal: string): Arbitrary<Solution> {
  const loaded = opened(language);
  return new SolutionArbitrary(loaded, goalOf(loaded, goal), goal);
}

// The premises that ask for derivations.
import { type Guard, TEST } from '../core/guards.js';
import type { Judgment, Returned } from '../core/language.js';
import type { World } from '../core/world.js';
import { briefTerm } from '../term/brief.js';
import { InputError } from '../term/errors.js';
import type { Position } from '../term/position.js';
import type { Term } from '../term/term.js';
import { isGround } from '../term/walk.js';
import { inMode, isWellModed } from './modes.js';
import { quickAnswers, solutionsOf } from './query.js';
import { Unknown } from './values.js';

function test(name: string, judgment: Judgment, wanted: boolean): Guard {
  const results: Guard['results'] = (args, world, at) => [
    { term: !solutionsOf(judgment, args, world, { at }).next().done === wanted, world },
  ];
  return { kind: 'guard', name, judgment, results, written: judgment.written, isTest: true };
}

/** A judgment among the premises of another. */
export const holds = (judgment: Judgment): Guard => test('judgment', judgment, true);

/** `not P`, where the one rule of `judgment` has the premises `P`. */
export const fails = (judgment: Judgment): Guard => ({ ...test('not', judgment, false), ...TEST });

/** The results of a query, in which unknowns may be left. */
export function* answersOf(judgment: Judgment, inputs: readonly Term[], world: World, at?: Position): Generator<Term> {
  const sort = judgment.parameters[inputs.length];
  for (const solution of solutionsOf(judgment, [...inputs, sort.kind === 'Bool' || new Unknown(sort)], world, { at }))
    yield solution[inputs.length];
}

/**
 * Premises of a step rule, a function or a property that are solved together. The one rule of `judgment` has them, and
 * concludes with the variables that are known before, and then a tuple of those that they give, or `true` for none.
 */
export function query(judgment: Judgment): Guard {
  const { parameters, written, place } = judgment;
  const mode = parameters.map((_, i) => i < parameters.length - 1);
  function* searched(inputs: readonly Term[], world: World, at: Position | undefined): Generator<Returned> {
    for (const term of answersOf(judgment, inputs, world, at)) {
      if (isWellModed(inMode(judgment, mode)) || isGround(term)) yield { term, world };
      else
        throw new InputError(
          `\`${written(inputs.map((input) => briefTerm(input)))}\` leaves something unknown in its result, ${briefTerm(term)}`,
          place,
        );
    }
  }
  const isTest = parameters.at(-1)?.kind === 'Bool';
  const moded = inMode(judgment, mode.with(-1, isTest));
  const results: Guard['results'] = (inputs, world, at) =>
    quickAnswers(moded, isTest ? [...inputs, true] : inputs, world, at)?.map((term) => ({ term, world })) ??
    searched(inputs, world, at);
  return { kind: 'guard', name: 'query', judgment, results, written };
}

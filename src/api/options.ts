// Checks on options, for callers that have no type checker and for the command line.
import { didYouMean } from '../core/suggest.js';
import { InputError } from '../term/errors.js';

export function oneOf<Choice extends string>(option: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw new InputError(
    `the ${option} must be one of ${choices.join(', ')}, not \`${value}\`${didYouMean(String(value), choices)}`,
  );
}

export function wholeNumber(option: string, value: number | undefined, least: number): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return value;
  throw new InputError(`${option} must be a whole number, ${least} or more`);
}

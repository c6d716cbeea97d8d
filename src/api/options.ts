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

const MAX_JOBS = 256;

export function numberOfJobs(given: number | undefined): number {
  const jobs = wholeNumber('the number of jobs', given, 1) ?? 1;
  if (jobs > MAX_JOBS) throw new InputError(`the number of jobs must be at most ${MAX_JOBS}`);
  return jobs;
}

// Checks on options and limits, for callers that have no type checker and for the command line.
import { didYouMean } from '../core/suggest.js';
import { InputError } from '../term/errors.js';
import { type LimitName, type Limits, CEILINGS, DEFAULT_LIMITS, replaceLimits } from '../term/limits.js';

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

/**
 * Sets the limits for all later calls, and for the workers that they start. Those left out go back to their defaults.
 *
 * @returns What was set before, with which to undo this.
 * @throws InputError if a name is unknown or a number is out of range.
 * @example
 * const before = setLimits({ 'nested-calls': 5_000_000 });
 * setLimits(before);
 */
export function setLimits(limits: Limits): Limits {
  if (typeof limits !== 'object' || limits === null) throw new InputError('the limits must be an object of numbers');
  const names = Object.keys(DEFAULT_LIMITS);
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!names.includes(name))
      throw new InputError(
        `there is no limit \`${name}\`${didYouMean(name, names) || `; there are ${names.join(', ')}`}`,
      );
    wholeNumber(`the limit \`${name}\``, value, 1);
    const ceiling = CEILINGS[name as LimitName] ?? Infinity;
    if (value > ceiling) throw new InputError(`the limit \`${name}\` can be at most ${ceiling}`);
  }
  return replaceLimits(Object.fromEntries(given));
}

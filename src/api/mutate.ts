import type { MutationReport } from '../check/mutation/survey.js';
import { freshSeed } from './check.js';
import { type Language, opened } from './language.js';
import { wholeNumber } from './options.js';

const DEFAULT_RUNS = 300;

export interface MutateOptions {
  /** Any text. Default: a fresh one, which the report gives. */
  readonly seed?: string;
  /** How many generated programs to try on each mutant. Default: 300. */
  readonly runs?: number;
  /** Told after each mutant how much is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/**
 * Changes the written rules in small ways, and reports the changes that the examples and properties do not catch.
 *
 * @throws InputError if one of those fails on the language as it is.
 * @example
 * const { survivors } = await mutate(imp, { seed: 'demo' });
 */
export async function mutate(language: Language, options: MutateOptions = {}): Promise<MutationReport> {
  const runs = wholeNumber('the number of runs', options.runs, 1) ?? DEFAULT_RUNS;
  const { survey } = await import('../check/mutation/survey.js');
  return survey(opened(language), String(options.seed ?? freshSeed()), runs, options.onProgress);
}

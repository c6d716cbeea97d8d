import type { MutantWorkers, MutationReport } from '../check/mutation/survey.js';
import type { Workers } from '../check/runner/campaign.js';
import { hostFor } from '../core/host.js';
import { freshSeed } from './check.js';
import { type Language, opened } from './language.js';
import { numberOfJobs, wholeNumber } from './options.js';

const DEFAULT_RUNS = 300;

export interface MutateOptions {
  /** Any text. Default: a fresh one, which the report gives. */
  readonly seed?: string;
  /** How many generated programs to try on each mutant. Default: 300. */
  readonly runs?: number;
  /** How many worker threads to use. The result does not depend on it. Default: 1, the calling thread. */
  readonly jobs?: number;
  /** Told after each mutant how much is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/**
 * Changes the written rules and clauses in small ways, and reports the changes that the examples and properties do not catch.
 *
 * @throws InputError if one of those fails on the language as it is.
 * @example
 * const { survivors } = await mutate(imp, { seed: 'demo' });
 */
export async function mutate(language: Language, options: MutateOptions = {}): Promise<MutationReport> {
  const runs = wholeNumber('the number of runs', options.runs, 1) ?? DEFAULT_RUNS;
  const [jobs, seed, loaded] = [numberOfJobs(options.jobs), String(options.seed ?? freshSeed()), opened(language)];
  const { survey } = await import('../check/mutation/survey.js');
  if (jobs === 1) return survey(loaded, seed, runs, options.onProgress);
  const workers = (await hostFor('`jobs`').onWorkers(loaded, jobs)) as Workers & MutantWorkers;
  return survey(loaded, seed, runs, options.onProgress, workers).finally(workers.close);
}

import { randomBytes } from 'node:crypto';
import type { CustomAbstraction } from '../abstract/custom.js';
import type { Projection } from '../cfg/projection.js';
import type { Report } from '../check/report.js';
import { machinesOf } from '../machine/machines.js';
import { InputError } from '../term/errors.js';
import { abstractionsOf, projectionsOf } from './custom.js';
import { type Language, opened } from './language.js';
import { wholeNumber } from './options.js';

export interface CheckOptions {
  /** Any text. Default: a fresh one, which the report gives. */
  readonly seed?: string;
  /** How many programs to generate. Default: 1000, or no limit if `time` is given. */
  readonly runs?: number;
  /** Stop generating after this many seconds. */
  readonly time?: number;
  /** The names of the properties to check. Default: all. */
  readonly only?: readonly string[];
  /** Save each counterexample beside the language's file, where every later check replays it first. */
  readonly save?: boolean;
  /** Abstractions to check beside the built-in ones and the companion's, by name. */
  readonly abstractions?: Readonly<Record<string, CustomAbstraction>>;
  /** The same for projections. */
  readonly projections?: Readonly<Record<string, Projection>>;
  /** A folder to write the report to. */
  readonly report?: string;
}

export function freshSeed(): string {
  return randomBytes(4).toString('hex');
}

/**
 * Checks the theorems, the examples and the language's own properties. A failure is in the report; it is not thrown.
 *
 * @example
 * const report = await check(imp, { seed: 'demo', runs: 100 });
 * report.ok; // true
 */
export async function check(language: Language, options: CheckOptions = {}): Promise<Report> {
  const { time, only, save } = options;
  // A number from an untyped caller must mean what it means in the replay command.
  const seed = String(options.seed ?? freshSeed());
  if (only !== undefined && !(Array.isArray(only) && only.length > 0))
    throw new InputError('`only` must be a list of one or more property names');
  const runs = wholeNumber('the number of runs', options.runs, 1);
  if (time !== undefined && !(time > 0 && time < Infinity))
    throw new InputError('the time must be a number of seconds above 0');
  // The checker is imported here, so that a program that only runs programs does not wait for it.
  const [{ checkSubject }, { subjectOf }, { writeReport }] = await Promise.all([
    import('../check/runner.js'),
    import('../check/subject.js'),
    import('../report/files.js'),
  ]);
  const loaded = opened(language);
  const subject = subjectOf(
    machinesOf(loaded),
    abstractionsOf(loaded, options.abstractions).values(),
    projectionsOf(loaded, options.projections),
  );
  const report = checkSubject(subject, { seed, runs, time, only, save });
  if (options.report !== undefined) writeReport(report, options.report);
  return report;
}

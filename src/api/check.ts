import type { CustomAbstraction } from '../abstract/custom.js';
import type { Projection } from '../cfg/graph/projection.js';
import { folderOf } from '../check/runner/folder.js';
import type { Report } from '../check/report.js';
import type { Workers } from '../check/runner/campaign.js';
import { splitWords } from '../check/words.js';
import { hostFor } from '../core/host.js';
import { causeOfWrite } from '../syntax/source.js';
import { InputError } from '../term/errors.js';
import { type Language, opened } from './language.js';
import { numberOfJobs, wholeNumber } from './options.js';

/** The cases that each shard is given room for, if there is no number of runs. */
const ROOM_FOR_CASES = 1e9;

export interface CheckOptions {
  /** Any text. Default: a fresh one, which the report gives. */
  readonly seed?: string;
  /** How many programs to generate. Default: 1000, or no limit if `time` is given. */
  readonly runs?: number;
  /** Stop generating after this many seconds. */
  readonly time?: number;
  /** The number of the first generated case. Default: 0, which saved counterexamples and examples come before. */
  readonly from?: number;
  /** How many worker threads to use. The result does not depend on it. Default: 1, the calling thread. */
  readonly jobs?: number;
  /** Do only share `index` of `count`, counting from 1. `merge` joins the shards' reports. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Stops the check soon after it is aborted. The report then has the result so far. */
  readonly signal?: AbortSignal;
  /** Told now and then how much of the check is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** The names of the properties to check. Default: all. */
  readonly only?: readonly string[];
  /** A command, or its words, that must print what the semantics does. A program's file goes for `{}`, or else last. */
  readonly oracle?: string | readonly string[];
  /** Save each counterexample beside the language's file, where every later check replays it first. */
  readonly save?: boolean;
  /** Fail if some rule never fires. The report then has one more verdict, `rule coverage`. */
  readonly requireCoverage?: boolean;
  /** Abstractions to check beside the built-in ones and the companion's, by name. */
  readonly abstractions?: Readonly<Record<string, CustomAbstraction>>;
  /** The same for projections. */
  readonly projections?: Readonly<Record<string, Projection>>;
  /** A folder to write the report to. */
  readonly report?: string;
  /** The name of the report's files, without an extension. Default: the language's name. */
  readonly reportName?: string;
}

function commandOf(oracle: CheckOptions['oracle']): readonly string[] | undefined {
  if (oracle === undefined) return undefined;
  hostFor('`oracle`');
  const words = typeof oracle === 'string' ? splitWords(oracle) : oracle;
  if (Array.isArray(words) && words[0] && words.every((word) => typeof word === 'string')) return words;
  throw new InputError('the oracle must be a command, or a list of its words');
}

export function freshSeed(): string {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(16).padStart(8, '0');
}

/** Why no counterexample of `language` could be saved, if that is so. */
export function obstacleToSaving(language: Language): string | undefined {
  const folder = folderOf(opened(language), 'counterexamples');
  const host = hostFor('`save`');
  try {
    if (folder !== undefined) host.tryFolder(folder);
  } catch (error) {
    return `cannot save counterexamples in ${folder}: ${causeOfWrite(error)}`;
  }
}

/**
 * Checks the theorems, the examples and the language's own properties. A failure is in the report; it is not thrown.
 *
 * @example
 * const report = await check(imp, { seed: 'demo', runs: 100 });
 * report.ok; // true
 */
export async function check(language: Language, options: CheckOptions = {}): Promise<Report> {
  const { time, only, save, shard, signal, onProgress, abstractions, projections, reportName } = options;
  // A number from an untyped caller must mean what it means in the replay command.
  const seed = String(options.seed ?? freshSeed());
  if (only !== undefined && !(Array.isArray(only) && only.length > 0))
    throw new InputError('`only` must be a list of one or more property names');
  if (reportName !== undefined && !(typeof reportName === 'string' && /^[^/\\]+$/.test(reportName)))
    throw new InputError('`reportName` must be the name of a file, without a folder');
  const oracle = commandOf(options.oracle);
  const runs = wholeNumber('the number of runs', options.runs, 1);
  if (time !== undefined && !(time > 0 && time < Infinity))
    throw new InputError('the time must be a number of seconds above 0');
  const [from, jobs] = [wholeNumber('the first case', options.from, 0) ?? 0, numberOfJobs(options.jobs)];
  if (jobs > 1 && (abstractions ?? projections)) {
    throw new InputError(
      "workers cannot be given functions; export abstractions and projections from the language's companion",
    );
  }
  if (
    shard &&
    !(
      Number.isSafeInteger(shard.index) &&
      Number.isSafeInteger(shard.count) &&
      shard.index >= 1 &&
      shard.index <= shard.count
    )
  ) {
    throw new InputError('a shard is written I/N, with I from 1 to N');
  }
  if (shard && options.seed === undefined)
    throw new InputError('a shard needs a seed, the same as that of the other shards');
  // Past 2⁵³, adding one to a case's number no longer changes it.
  if (!Number.isSafeInteger(from + (runs ?? ROOM_FOR_CASES * (time === undefined ? 1 : (shard?.count ?? 1)))))
    throw new InputError('the numbers of the cases must stay below 2^53; start from an earlier case, or make fewer');
  // The checker is imported here, so that a program that only runs programs does not wait for it.
  const [{ runCampaign }, { onThisThread }, { tryReport, writeReport }] = await Promise.all([
    import('../check/runner/campaign.js'),
    import('./this-thread.js'),
    import('../report/files.js'),
  ]);
  const loaded = opened(language);
  // What cannot be written is better found before a long check than after it.
  if (options.report !== undefined)
    tryReport(options.report, reportName ?? language.name, shard, hostFor('`report`').filesOf(loaded));
  // A language in a read-only folder can still be checked, by a test that saves by default.
  const obstacle = save && obstacleToSaving(language);
  const workers =
    jobs > 1 ? ((await hostFor('`jobs`').onWorkers(loaded, jobs, signal)) as Workers) : onThisThread(loaded, options);
  const found = await runCampaign(workers, {
    seed,
    from,
    runs,
    time,
    only,
    oracle,
    save: save && !obstacle,
    requireCoverage: options.requireCoverage,
    shard: shard && { ...shard, ...hostFor('`shard`').shardIdentity(loaded, oracle) },
    signal,
    onProgress,
  }).finally(workers.close);
  const report = obstacle && !found.ok ? { ...found, warnings: [...found.warnings, obstacle] } : found;
  if (options.report !== undefined) {
    const { semanticsOf } = await import('../report/semantics.js');
    writeReport(report, options.report, reportName, await semanticsOf(loaded));
  }
  return report;
}

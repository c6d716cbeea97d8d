// A whole check: its cases are cut into batches, which may run side by side, and their reports are joined in order.
import { defined } from '../../term/collections.js';
import { hasEnded, joinReports } from './merge.js';
import type { Report } from '../report.js';
import type { BatchResult, Plan } from './batch.js';
import { type Draft, writeDraft } from './saved.js';
import { requiringCoverage } from './settle.js';

const DEFAULT_RUNS = 1000;
/** Short enough to stop promptly and to keep workers evenly busy. */
const BATCH = 25;
/** Shards that run for a time, with no number of runs to divide, start this far apart. */
const ENDLESS_SHARD = 1e9;

export interface Workers {
  readonly count: number;
  readonly run: (plan: Plan, signal?: Pick<AbortSignal, 'aborted'>) => Promise<BatchResult>;
  readonly close: () => Promise<void>;
}

export interface Campaign extends Pick<Plan, 'seed' | 'only' | 'oracle'> {
  readonly from: number;
  readonly runs?: number;
  readonly time?: number;
  readonly save?: boolean;
  readonly requireCoverage?: boolean;
  readonly shard?: Omit<NonNullable<Report['shard']>, 'cases'>;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/** The first case, and the one after the last. */
function rangeOf({ from, shard: { index, count } = { index: 1, count: 1 } }: Campaign, runs: number): [number, number] {
  if (runs === Infinity) return [from + (index - 1) * ENDLESS_SHARD, Infinity];
  // Rounding up gives the first shard a case, so no other starts at 0 and runs the examples again.
  return [from + Math.ceil((runs * (index - 1)) / count), from + Math.ceil((runs * index) / count)];
}

function saving(report: Report, drafts: ReadonlyMap<unknown, Draft | undefined>): Report {
  const warnings = [...report.warnings];
  const properties = report.properties.map((result) => {
    const { counterexample } = result;
    const draft = drafts.get(counterexample);
    if (!counterexample || !draft) return result;
    try {
      writeDraft(draft);
    } catch (error) {
      // The verdict is worth more than the file.
      warnings.push((error as Error).message);
      return result;
    }
    return { ...result, counterexample: { ...counterexample, file: draft.file } };
  });
  return { ...report, properties, warnings };
}

export async function runCampaign(workers: Workers, campaign: Campaign): Promise<Report> {
  const { seed, only, oracle, time, runs = time === undefined ? DEFAULT_RUNS : Infinity, shard, signal } = campaign;
  const [first, end] = rangeOf(campaign, runs);
  const started = performance.now();
  const spent = (): number => (performance.now() - started) / ((time ?? Infinity) * 1000);

  const deadline = time === undefined ? undefined : Date.now() + time * 1000;

  let stopped = false;
  let [next, joined, report] = [first, first, undefined as Report | undefined];
  const [waiting, drafts, failed] = [
    new Map<number, Report>(),
    new Map<unknown, Draft | undefined>(),
    new Set<number>(),
  ];
  const work = async (): Promise<void> => {
    while (next === first || (next < end && spent() < 1 && !signal?.aborted && !(report && hasEnded(report)))) {
      const from = next;
      next += BATCH;
      const part = await workers.run(
        {
          seed,
          only,
          oracle,
          from,
          runs: Math.min(BATCH, end - from),
          failed: [...failed],
          deadline,
        },
        signal,
      );
      stopped ||= part.stopped ?? false;
      part.report.properties.forEach(({ counterexample }, place) => {
        if (!counterexample) return;
        failed.add(place);
        drafts.set(counterexample, part.drafts[place]);
      });
      waiting.set(from, part.report);
      for (let ready = waiting.get(joined); ready; ready = waiting.get((joined += BATCH))) {
        waiting.delete(joined);
        report = report ? joinReports(report, ready) : ready;
      }
      campaign.onProgress?.(Math.min(1, Math.max(spent(), (joined - first) / (end - first || 1))));
    }
  };
  await Promise.all(Array.from({ length: workers.count }, work));

  const whole = campaign.save ? saving(report as Report, drafts) : (report as Report);
  const cases = `from ${campaign.from}, ${runs === Infinity ? 'for a time' : `${runs} runs`}`;
  const { index, count, ...identity } = shard ?? { index: 1, count: 1 };
  const result = defined<Report>({
    ...whole,
    shard: shard && { index, count, cases, ...identity },
    interrupted: (signal?.aborted && (stopped || (next < end && !hasEnded(whole)))) || undefined,
  });
  return campaign.requireCoverage ? requiringCoverage(result) : result;
}

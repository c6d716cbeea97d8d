// Runs the batches of a check, or tries mutants, on worker threads.
import { extname } from 'node:path';
import { Tinypool } from 'tinypool';
import type { MutantTask, Outcome } from '../check/mutation/attempt.js';
import type { MutantWorkers } from '../check/mutation/survey.js';
import type { Workers } from '../check/runner/campaign.js';
import type { BatchResult, Plan } from '../check/runner/batch.js';
import type { Language } from '../core/language.js';
import { InputError, LimitError } from '../term/errors.js';
import { type Limits, changed } from '../term/limits.js';
import type { Place, Source } from '../term/position.js';
import { outOfMemory } from './memory.js';

/** What a worker loads its own copy of the language from. */
export interface WorkerData {
  readonly source: Source;
  readonly onDisk: boolean;
  readonly limits: Limits;
}

/** A worker cannot hear a signal, so it looks at `aborted`, which is shared memory. */
export type Task = { readonly plan: Plan; readonly aborted: Int32Array } | MutantTask;

/** An error loses its class on the way between threads, so those that users should see come as data. */
export type Reply =
  | { readonly part: BatchResult | Outcome }
  | { readonly reason: string; readonly place?: Place }
  | { readonly limit: string };

export function onWorkers({ source, onDisk }: Language, count: number, signal?: AbortSignal): Workers & MutantWorkers {
  const pool = new Tinypool({
    filename: new URL(`./worker${extname(import.meta.url)}`, import.meta.url).href,
    workerData: { source, onDisk, limits: changed } satisfies WorkerData,
    minThreads: count,
    maxThreads: count,
    // Checks make many short-lived terms.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  });
  // A worker can also fail between two tasks.
  let idleError: Error | undefined;
  pool.on('error', (error: Error) => (idleError ??= error));
  const aborted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const abort = (): unknown => Atomics.store(aborted, 0, 1);
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  const ask = async (task: Task): Promise<BatchResult | Outcome> => {
    const reply = (await (idleError ? Promise.reject(idleError) : pool.run(task)).catch(
      (error: NodeJS.ErrnoException) => {
        throw error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory('a worker') : error;
      },
    )) as Reply;
    if ('part' in reply) return reply.part;
    throw 'limit' in reply ? new LimitError(reply.limit) : new InputError(reply.reason, reply.place);
  };
  const close = (): Promise<void> => {
    signal?.removeEventListener('abort', abort);
    // If a worker fails while it is being ended, Tinypool calls this method, which its threads lack.
    for (const thread of pool.threads) Object.assign(thread, { removeListener() {} });
    return pool.destroy().catch(() => {});
  };
  return {
    count,
    run: (plan) => ask({ plan, aborted }) as Promise<BatchResult>,
    tryMutant: (task) => ask(task) as Promise<Outcome>,
    close,
  };
}

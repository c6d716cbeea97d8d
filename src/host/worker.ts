// The module that each worker thread runs.
import { workerData } from 'node:worker_threads';
import type { Outcome } from '../check/mutation/attempt.js';
import type { BatchResult } from '../check/runner/batch.js';
import type { Workers } from '../check/runner/campaign.js';
import { forbidExit } from './exits.js';
import { describeThrown } from '../core/companion.js';
import { lateFailure } from './modules.js';
import { InputError, LimitError } from '../term/errors.js';
import { replaceLimits } from '../term/limits.js';
import { onThisThread } from '../api/this-thread.js';
import { loadSource } from './node.js';
import type { Reply, Task, WorkerData } from './workers.js';

// Tinypool puts its own data first.
const [, { source, onDisk, limits }] = workerData as [unknown, WorkerData];
replaceLimits(limits);
let here: Workers | undefined;
let tryMutant: ((index: number) => Outcome) | undefined;
let late: string | undefined;

// The pool would wait for ever for a thread that has ended itself.
forbidExit();
process.on('uncaughtException', (error) => (late ??= lateFailure(`threw ${describeThrown(error)}`)));

async function partFor(task: Task): Promise<BatchResult | Outcome> {
  if ('mutant' in task) {
    const { mutantTrier } = await import('../check/mutation/attempt.js');
    tryMutant ??= mutantTrier(await loadSource(source, onDisk), task);
    return tryMutant(task.mutant);
  }
  here ??= onThisThread(await loadSource(source, onDisk));
  return here.run(task.plan, {
    get aborted(): boolean {
      return Atomics.load(task.aborted, 0) !== 0;
    },
  });
}

export default async function work(task: Task): Promise<Reply> {
  try {
    const part = await partFor(task);
    return late === undefined ? { part } : { reason: late };
  } catch (error) {
    if (error instanceof LimitError) return { limit: error.message };
    if (error instanceof InputError) return { reason: error.reason, place: error.place };
    throw error;
  }
}

// The module that each worker thread runs.
import { workerData } from 'node:worker_threads';
import type { Workers } from '../check/campaign.js';
import type { Plan } from '../check/runner.js';
import { InputError, LimitError } from '../term/errors.js';
import { loadSource } from './language.js';
import { type Reply, type WorkerData, onThisThread } from './workers.js';

let here: Workers | undefined;

export default async function work(plan: Plan): Promise<Reply> {
  try {
    // Tinypool puts its own data first.
    const [, { source, onDisk }] = workerData as [unknown, WorkerData];
    here ??= onThisThread(await loadSource(source, onDisk));
    return { part: await here.run(plan) };
  } catch (error) {
    if (error instanceof LimitError) return { limit: error.message };
    if (error instanceof InputError) return { reason: error.reason, place: error.place };
    throw error;
  }
}

// Runs a batch of a check so that it can be interrupted, and stops it at its deadline.
import { rest } from '../../core/host.js';
import { type BatchResult, type Plan, Batch } from './batch.js';
import type { Subject } from '../subject.js';

/** How long a check may keep the event loop from hearing of an interruption. */
const BUSY_MILLISECONDS = 100;
/** How long it takes at most until Ctrl-C, having ended an oracle, is heard of here too. */
const SIGNAL_MILLISECONDS = 20;

export async function runBatch(
  subject: Subject,
  plan: Plan,
  signal?: Pick<AbortSignal, 'aborted'>,
): Promise<BatchResult> {
  const { oracle, deadline = Infinity } = plan;
  await rest(0);
  const batch = new Batch(subject, plan);
  let [rested, stopped] = [Date.now(), false];
  for (const pause of batch.work()) {
    const mustListen = pause === 'doubt' && oracle !== undefined;
    if (mustListen || Date.now() - rested > BUSY_MILLISECONDS) {
      await rest(mustListen ? SIGNAL_MILLISECONDS : 0);
      rested = Date.now();
    }
    stopped = !!signal?.aborted || (pause === undefined && Date.now() > deadline);
    if (stopped) break;
  }
  return { ...batch.finish(), stopped };
}

// Runs a stretch of a check so that it can be interrupted, and stops it at its deadline.
import { setTimeout as rest } from 'node:timers/promises';
import { type Part, type Plan, Stretch } from './batch.js';
import type { Subject } from '../subject.js';

/** How long a check may keep the event loop from hearing of an interruption. */
const BUSY_MILLISECONDS = 100;
/** How long it takes at most until Ctrl-C, having ended an oracle, is heard of here too. */
const SIGNAL_MILLISECONDS = 20;

export async function runStretch(subject: Subject, plan: Plan, signal?: Pick<AbortSignal, 'aborted'>): Promise<Part> {
  const { oracle, deadline = Infinity } = plan;
  await rest(0);
  const stretch = new Stretch(subject, plan);
  let [rested, stopped] = [Date.now(), false];
  for (const pause of stretch.work()) {
    const mustListen = pause === 'doubt' && oracle !== undefined;
    if (mustListen || Date.now() - rested > BUSY_MILLISECONDS) {
      await rest(mustListen ? SIGNAL_MILLISECONDS : 0);
      rested = Date.now();
    }
    stopped = !!signal?.aborted || (pause === undefined && Date.now() > deadline);
    if (stopped) break;
  }
  return { ...stretch.finish(), stopped };
}

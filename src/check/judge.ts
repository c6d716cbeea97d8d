import { LimitError } from '../term/errors.js';
import { type Property, type Verdict, CannotCheck, Refuted } from './property.js';
import type { Subject } from './subject.js';
import type { Trial } from './trial.js';
import { Usage } from './usage.js';

/** A case on which any limit was reached is undecided, unless it shows a fault. A derivation that throws on one is at fault. */
export function judge(property: Property, trial: Trial, subject: Subject): Verdict {
  [trial.limit, trial.usage] = [undefined, new Usage()];
  try {
    const verdict = property.check(trial, subject);
    return typeof verdict === 'string' && trial.limit !== undefined ? 'undecided' : verdict;
  } catch (error) {
    if (error instanceof CannotCheck) throw error;
    if (error instanceof Refuted) return error.fault;
    if (error instanceof LimitError) return trial.undecided(error.message);
    return { kind: 'throws', explanation: `checking this case threw ${String(error)}`, rules: [] };
  }
}

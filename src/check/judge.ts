import { LimitError } from '../term/errors.js';
import { type Property, type Verdict, CannotCheck } from './property.js';
import type { Subject } from './subject.js';
import type { Trial } from './trial.js';

/** A case that runs into a limit is undecided. A derivation that throws on one is at fault. */
export function judge(property: Property, trial: Trial, subject: Subject): Verdict {
  try {
    return property.check(trial, subject);
  } catch (error) {
    if (error instanceof CannotCheck) throw error;
    if (error instanceof LimitError) return trial.undecided(error.message);
    return { kind: 'throws', explanation: `checking this case threw ${String(error)}`, rules: [] };
  }
}

import fc from 'fast-check';
import { type Case, CaseArbitrary } from '../generate/cases.js';
import { termsUpTo } from '../generate/enumerate.js';
import type { Grammar } from '../generate/grammar.js';
import { LimitError } from '../term/errors.js';
import { type Fault, type Property, type Verdict, CannotCheck } from './property.js';
import { size } from '../term/walk.js';
import type { Subject } from './subject.js';
import { Trial, openGrammar } from './trial.js';

/** A count, not a time, so that a seed gives the same counterexample on any machine. */
const MAX_ATTEMPTS = 40_000;
const MAX_ENUMERATED = 10_000;
const SPARE_INPUT = '0\n'.repeat(12);

export interface Failure {
  readonly source: Case;
  readonly fault: Fault;
  /** Every smaller term was tried. */
  readonly smallest?: true;
}

/** A case that runs into a limit shows nothing. A derivation that throws on one is at fault. */
export function judge(property: Property, trial: Trial, subject: Subject): Verdict {
  try {
    return property.check(trial, subject);
  } catch (error) {
    if (error instanceof CannotCheck) throw error;
    if (!(error instanceof LimitError))
      return { kind: 'throws', explanation: `checking this case threw ${String(error)}`, rules: [] };
    return 'idle';
  }
}

/** Shrinks a failing case. fast-check would take any failure as progress, so only the same fault counts as one. */
export function minimise(property: Property, found: Failure, subject: Subject, grammar: Grammar): Failure {
  let [smallest, attempts] = [found, 0];
  const passes = (source: Case): boolean => {
    if (attempts++ > MAX_ATTEMPTS || property.isSpent?.()) return true;
    const verdict = judge(property, new Trial(subject, source), subject);
    if (typeof verdict === 'string' || verdict.kind !== found.fault.kind) return true;
    smallest = { source, fault: verdict };
    return false;
  };
  // A smaller program may read more than this one does, so it starts with input to spare.
  if (grammar.readsInput && passes({ ...found.source, input: SPARE_INPUT })) {
    passes({ ...found.source, input: found.source.input + SPARE_INPUT });
  }
  const cases = new CaseArbitrary(found.source.open ? openGrammar(subject.language) : grammar, () => found.source);
  const shrink = (): unknown =>
    fc.check(fc.property(cases, passes), { examples: [[smallest.source]], numRuns: 1, seed: 0 });
  const { input } = smallest.source;
  shrink();
  if (smallest.source.open || smallest.source.terms.length !== 1) return smallest;

  // Shrinking stops at a local minimum. The first failure in order of size is a global one.
  const [{ term, sort }] = smallest.source.terms;
  attempts = 0;
  for (const smaller of termsUpTo(grammar, sort, size(term) - 1)) {
    if (attempts >= MAX_ENUMERATED || property.isSpent?.()) return smallest;
    if (passes({ ...smallest.source, terms: [{ term: smaller, sort }], input })) continue;
    shrink();
    break;
  }
  return { ...smallest, smallest: true };
}

// A small program on which a mutant and the original end differently.
import type { Case } from '../../generate/cases.js';
import type { Grammar } from '../../generate/grammar.js';
import { printConcrete } from '../../syntax/concrete.js';
import { sameConfig } from '../../core/premises.js';
import { FREE_STEPS } from '../../machine/run/exploration.js';
import { type Trace, traceOf } from '../../machine/run/trace.js';
import { printTerm } from '../../term/print.js';
import { judge } from '../judge.js';
import { minimise } from '../minimise.js';
import type { Property } from '../property.js';
import type { Subject } from '../subject.js';
import { Trial } from '../trial.js';

/** A language may have hundreds of survivors, so each gets fewer attempts than a counterexample does. */
const MAX_ATTEMPTS = 1500;

export interface Witness {
  /** In term notation. */
  readonly program: string;
  /** In concrete syntax, if the language has a printer. */
  readonly source?: string;
  readonly input: string;
  /** How the run ends by the original rules, and by the mutant's. */
  readonly original: string;
  readonly mutant: string;
}

/** None if the original's run is cut off. The mutant may take longer without being different. */
function runsOf({ start }: Trial, original: Subject, mutant: Subject): [Trace, Trace] | undefined {
  const expected = traceOf(original.machines.sos, start, FREE_STEPS, 1);
  if (expected.status === 'limit') return undefined;
  return [expected, traceOf(mutant.machines.sos, start, 4 * expected.steps.length + 200, 1)];
}

/** Where a run sticks is not something that a program's user sees. */
function agree(a: Trace, b: Trace): boolean {
  if (a.status !== b.status || a.last.world.output !== b.last.world.output) return false;
  return a.status === 'stuck' || sameConfig(a.last, b.last);
}

export function witnessOf(
  original: Subject,
  mutant: Subject,
  programs: readonly Case[],
  grammar: Grammar,
): Witness | undefined {
  let attempts = Infinity;
  const same: Property = {
    name: 'same',
    isSpent: () => attempts <= 0,
    check: (trial) => {
      const runs = runsOf(trial, original, mutant);
      attempts--;
      if (!runs) return 'discarded';
      return agree(...runs) ? 'held' : { kind: 'differs', explanation: '', rules: [] };
    },
  };
  for (const found of programs) {
    const fault = judge(same, new Trial(mutant, found), mutant);
    if (typeof fault === 'string' || fault.kind !== 'differs') continue;
    attempts = MAX_ATTEMPTS;
    const { source } = minimise(same, { source: found, fault }, mutant, grammar);
    const trial = new Trial(mutant, source);
    const [before, after] = (runsOf(trial, original, mutant) as Trace[]).map(({ status, last, steps }) =>
      status === 'limit' ? `limit: no end after ${steps.length} steps` : `${status}: ${trial.show(last)}`,
    );
    const [{ term }] = source.terms;
    const concrete = printConcrete(original.language, term);
    return {
      program: printTerm(term),
      ...(concrete === undefined ? {} : { source: concrete }),
      input: source.input,
      original: before,
      mutant: after,
    };
  }
  return undefined;
}

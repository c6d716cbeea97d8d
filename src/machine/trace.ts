// Bounded runs, kept whole so that checks can look at every step.
import type { Config } from '../language/language.js';
import { partsOf } from '../language/premises.js';
import { LimitError } from '../term/errors.js';
import { asCase } from '../term/limits.js';
import type { Term } from '../term/term.js';
import { someSubterm } from '../term/walk.js';
import { advance } from './am.js';
import type { MachineRule, RuleTable } from './rule.js';
import { type Status, statusOf } from './run.js';
import type { Derivation, Sos } from './sos.js';
import { type Live, type State, stateParts } from './state.js';

/** A run ends once its configuration is this much larger than it began. */
const MAX_GROWTH = 5000;
const LARGE = 1n << 64n;

export interface TraceStep {
  readonly from: Live<Config>;
  /** The run goes on with the first. */
  readonly derivations: readonly Derivation[];
}

export interface Trace {
  readonly steps: readonly TraceStep[];
  readonly last: Live<Config>;
  readonly status: Status;
  /** Set when a function or a premise ran away. */
  readonly runaway?: string;
}

function ownWeight(term: Term): number {
  if (typeof term === 'string') return 1 + (term.length >> 3);
  return typeof term === 'bigint' && (term > LARGE || term < -LARGE) ? term.toString(32).length : 1;
}

/** Roughly the length of `terms` when written out, but no more than just above `most`. Sharing can make it vast. */
function weigh(terms: readonly Term[], most: number): number {
  let weight = 0;
  terms.some((part) => someSubterm(part, (term) => (weight += ownWeight(term)) > most));
  return weight;
}

function growthGuard(start: readonly Term[]): (terms: readonly Term[]) => boolean {
  const heaviest = weigh(start, Infinity) + MAX_GROWTH;
  return (terms) => weigh(terms, heaviest) > heaviest;
}

export function traceOf(sos: Sos, start: Live<Config>, maxSteps: number, derivationsEach = Infinity): Trace {
  const steps: TraceStep[] = [];
  const isTooLarge = growthGuard(partsOf(start));
  for (let last = start; ; last = steps[steps.length - 1].derivations[0].config) {
    try {
      const derivations = asCase(() => sos.steps(last, derivationsEach));
      if (derivations.length === 0) return { steps, last, status: statusOf(last.term) };
      if (steps.length === maxSteps || isTooLarge(partsOf(derivations[0].config)))
        return { steps, last, status: 'limit' };
      steps.push({ from: last, derivations });
    } catch (error) {
      if (error instanceof LimitError) return { steps, last, status: 'limit', runaway: error.message };
      throw error;
    }
  }
}

/** A state of an abstract machine's run, with the rule that led to it. */
export interface Visited {
  readonly rule?: MachineRule;
  readonly state: Live<State>;
}

/** The states of an abstract machine's run, the start first, as far as the limits allow. */
export function machineTrace(
  machine: RuleTable,
  start: Live<State>,
  maxSteps: number,
): { run: Visited[]; ended: boolean } {
  const run: Visited[] = [{ state: start }];
  const isTooLarge = growthGuard(stateParts(start));
  try {
    while (run.length <= maxSteps) {
      const moves = asCase(() => advance(machine, run[run.length - 1].state));
      if (moves.length === 0) return { run, ended: true };
      if (isTooLarge(stateParts(moves[moves.length - 1].state))) break;
      run.push(...moves);
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return { run, ended: false };
}

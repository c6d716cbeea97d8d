// Bounded runs, kept whole so that checks can look at every step.
import type { Config } from '../../core/language.js';
import { partsOf } from '../../core/premises.js';
import { obtain } from '../../term/collections.js';
import { LimitError } from '../../term/errors.js';
import { digest } from '../../term/hash.js';
import { asCase } from '../../term/limits.js';
import type { Term } from '../../term/term.js';
import { advance } from './am.js';
import { MAX_GROWTH, TOO_LARGE, tooLong } from './exploration.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { type Status, statusOf } from './run.js';
import type { Derivation, Sos } from '../../core/sos.js';
import { type Live, type State, sameState, stateParts } from '../state.js';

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

function growthGuard(start: readonly Term[]): (terms: readonly Term[]) => boolean {
  const heaviest = digest(start).weight + MAX_GROWTH;
  return (terms) => digest(terms, heaviest).weight > heaviest;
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

export interface MachineTrace {
  /** The start first. If the machine comes back to a state, that is the last. */
  readonly run: readonly Visited[];
  /** Why the run is cut off, if it is. */
  readonly limit?: string;
}

/** The run that takes the first rule that applies each time. */
export function machineTrace(machine: RuleTable, start: Live<State>, maxSteps: number): MachineTrace {
  const run: Visited[] = [{ state: start }];
  const heaviest = digest(stateParts(start)).weight + MAX_GROWTH;
  const seen = new Map<number, Live<State>[]>();
  try {
    for (let [state, before] = [start, 1]; ; { state } = run[run.length - 1]) {
      const { hash, weight } = digest(stateParts(state), heaviest);
      if (weight > heaviest) return { run: run.slice(0, before), limit: TOO_LARGE };
      const alike = obtain(seen, hash, () => []);
      if (alike.some((old) => old.world.offset === state.world.offset && sameState(old, state))) return { run };
      alike.push(state);
      const moves = asCase(() => advance(machine, state));
      if (moves.length === 0) return { run };
      if (run.length > maxSteps) return { run, limit: tooLong() };
      before = run.length;
      run.push(...moves);
    }
  } catch (error) {
    if (error instanceof LimitError) return { run, limit: error.message };
    throw error;
  }
}

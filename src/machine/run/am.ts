// The stepper for abstract machines, fused or not (§3.5).
import type { MachineRule, RuleTable } from '../rule.js';
import { type Live, type State, inCall } from '../state.js';

export interface Move {
  readonly rule: MachineRule;
  readonly state: Live<State>;
}

/**
 * The machine's next step, with the further steps that finish a chain of calls; none if it has ended or is stuck.
 * A chain that cannot be finished is rolled back, input and output included.
 */
export function advance(machine: RuleTable, from: Live<State>): Move[] {
  for (const rule of machine.candidates(from)) {
    for (const state of machine.apply(rule, from)) {
      const rest = inCall(state) ? advance(machine, state) : undefined;
      if (rest?.length !== 0) return [{ rule, state }, ...(rest ?? [])];
    }
  }
  return [];
}

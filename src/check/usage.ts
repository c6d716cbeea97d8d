import type { ClauseCounts } from '../core/clauses.js';
import type { Rule } from '../core/language.js';
import type { Reached } from '../machine/run/exploration.js';
import type { MachineRule } from '../machine/rule.js';
import { isFrame } from '../machine/state.js';
import { addTo } from '../term/collections.js';

/** How often some runs used each rule and each clause of a function. */
export class Usage {
  readonly rules = new Map<Rule, number>();
  readonly clauses: ClauseCounts = new Map();
  /** Whether any run was looked at, even one of no steps. */
  ran = false;
  /** What the configurations that were looked at count as, towards `case-steps`. */
  steps = 0;

  addSteps({ derivations, clauses, cost }: Reached): void {
    this.ran = true;
    this.steps += cost;
    for (const { rules } of derivations) for (const rule of rules) addTo(this.rules, rule);
    for (const [clause, times] of clauses ?? []) addTo(this.clauses, clause, times);
  }

  /** A rule that pushes a frame has not fired until the frame is popped. */
  addMove({ origins, to }: MachineRule): void {
    for (const rule of isFrame(to.stack) ? origins.slice(0, -1) : origins) addTo(this.rules, rule);
  }

  add({ rules, clauses }: Usage): void {
    for (const [rule, times] of rules) addTo(this.rules, rule, times);
    for (const [clause, times] of clauses) addTo(this.clauses, clause, times);
  }
}

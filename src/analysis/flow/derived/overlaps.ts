// Where a semantics may have a choice: between two rules of its abstract machine, or between a step inside a subterm
// and a rule further out. The abstract machine stays in a subterm until it is done, so it lacks runs of the second kind.
import { DIFFER } from '../../../core/guards.js';
import type { Call } from '../../../core/language.js';
import { once } from '../../../term/once.js';
import { isCall, isPure } from '../../../core/premises.js';
import type { Machines } from '../../../machine/machines.js';
import {
  type MachineRule,
  type RuleTable,
  machineRuleTerms,
  substituted,
  withoutAliases,
} from '../../../machine/rule.js';
import { isReset } from '../../../machine/derive/split.js';
import { type Frame, stateParts } from '../../../machine/state.js';
import { allEqual, equal } from '../../../term/compare.js';
import { matchAll } from '../../../term/match.js';
import { type Constructor, NON_VALUE } from '../../../term/sort.js';
import { type Term, type Variable, isNode, variable } from '../../../term/term.js';
import { renamingOf, substitute, unify } from '../../../term/unify.js';
import { subterms } from '../../../term/walk.js';

/** When a rule further out may apply while a subterm runs: never, once the subterm is stuck, or after any step. */
export const [NEVER, WHEN_STUCK, ANY_TIME] = [0, 1, 2];

/** The rules made from one SOS rule share its variables. */
const renamed = once((rule: MachineRule): MachineRule => substituted(rule, renamingOf(machineRuleTerms(rule))));

/** What `call` is sure to give, if that shows in its arguments or in an earlier call with the same ones. */
function knownResult({ callee, args }: Call, earlier: readonly Call[]): Term | undefined {
  const twin = earlier.find((other) => other.callee === callee && allEqual(other.args, args));
  if (twin) return twin.result;
  if (callee.kind === 'native')
    return callee.name === 'not' && !('place' in callee) && typeof args[0] === 'boolean' ? !args[0] : undefined;
  const isUpdate = (term: Term): boolean => isNode(term) && term.ctor.role === 'update';
  const clause = !args.flatMap(subterms).some(isUpdate) && callee.clauses.find(({ patterns }) => unify(patterns, args));
  const isSure = clause && clause.conditions.length === 0 && matchAll(clause.patterns, args, new Map());
  return isSure && typeof clause.result !== 'object' ? clause.result : undefined;
}

/** False only if the side conditions cannot all hold. */
function isConsistent(rule: MachineRule): boolean {
  const { conditions } = rule;
  if (conditions.some(({ callee, args }) => callee === DIFFER && equal(args[0], args[1]))) return false;
  const calls = conditions.filter(isCall).filter(({ callee }) => isPure(callee));
  for (const [i, call] of calls.entries()) {
    const known = knownResult(call, calls.slice(0, i));
    if (known === undefined) continue;
    const unifier = unify([known], [call.result]);
    const rest = { ...rule, conditions: conditions.toSpliced(conditions.lastIndexOf(call), 1) };
    return unifier !== undefined && isConsistent(substituted(rest, unifier));
  }
  return true;
}

/** False only if no state lets both rules apply. */
function mayOverlap(a: MachineRule, b: MachineRule): boolean {
  const unifier = unify(stateParts(a.from), stateParts(b.from));
  const both = { ...a, conditions: [...a.conditions, ...b.conditions] };
  return unifier !== undefined && isConsistent(substituted(both, unifier));
}

export class Overlaps {
  /** The rules of the abstract machine that may apply where an earlier one does. */
  readonly alternatives: ReadonlySet<MachineRule>;
  /** By frame, when a rule further out may apply. */
  readonly interruptions = new Map<Constructor, number>();
  /** By frame, the PAM's rule that puts the focus back in its place. There are none if no frame is interrupted. */
  readonly upRules = new Map<Constructor, MachineRule>();

  constructor({ am, pam }: Machines) {
    const earlier = (rule: MachineRule): readonly MachineRule[] => {
      const filed = am.candidates(rule.from);
      return filed.slice(0, filed.indexOf(rule));
    };
    this.alternatives = new Set(
      am.rules.filter((rule) => earlier(rule).some((other) => mayOverlap(renamed(rule), renamed(other)))),
    );
    const upRules = pam.rules.filter((rule) => rule.fromPhase === 'up' && !isReset(rule)).map(withoutAliases);
    for (const rule of upRules) {
      const { ctor } = rule.from.stack as Frame;
      this.upRules.set(ctor, rule);
      const when = interruptionOf(rule, am);
      if (when !== NEVER) this.interruptions.set(ctor, when);
    }
    if (this.interruptions.size === 0) this.upRules.clear();
  }
}

/** Of the rules that match a frame around a non-value, one leads back into it. Any other interrupts it. */
function interruptionOf({ from, to }: MachineRule, am: RuleTable): number {
  const result = from.term as Variable;
  const hole = variable(result.name, result.sort, NON_VALUE);
  const plugged = substitute(to.term, new Map([[result, hole]]));
  const rulesFor = (term: Term): MachineRule[] => (isNode(term) ? am.filedUnder(term.ctor).map(renamed) : []);
  const isStuck = (term: Term): boolean =>
    isNode(term) && !rulesFor(term).some((rule) => unify([substitute(term, renamingOf([term]))], [rule.from.term]));
  const matching = rulesFor(plugged).flatMap((rule) => {
    const unifier = unify([plugged], [rule.from.term]);
    return unifier ? [{ rule: substituted(rule, unifier), needsStuck: isStuck(substitute(hole, unifier)) }] : [];
  });
  const running = matching.filter(({ needsStuck }) => !needsStuck).map(({ rule }) => rule);
  if (running.some((rule, i) => running.slice(0, i).some((other) => mayOverlap(rule, other)))) return ANY_TIME;
  return running.length < matching.length ? WHEN_STUCK : NEVER;
}

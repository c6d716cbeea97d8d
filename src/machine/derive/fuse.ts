// From the PAM to the unfused and the fused abstract machine (§3.7, steps 2 and 3).
import { ALL_VALUES } from '../../core/guards.js';
import type { Condition } from '../../core/language.js';
import { condition } from '../../lower/relations.js';
import { type MatchType, SIGNAL, VALUE } from '../../term/sort.js';
import { isNode, isVariable, matchTypeOf, partsAwaited, type Term, variable, type Variable } from '../../term/term.js';
import { renamingOf, unify } from '../../term/unify.js';
import { type MachineRule, RuleTable, assertBound, machineRuleTerms, substituted, withoutAliases } from '../rule.js';
import { type PamRule, isReset } from './split.js';
import { inCall, isFrame, stateParts } from '../state.js';
import { SEEK, simplified } from './lists.js';

/** An up-rule for results of one match type only, if it takes any. */
function specialise(rule: MachineRule, matchType: MatchType): MachineRule[] {
  const result = rule.from.term;
  if (!isVariable(result) || (result.matchType & matchType) === 0) return [];
  const [name, suffix] = matchType === VALUE ? ['v', '.value'] : ['g', '.signal'];
  const special = substituted(rule, new Map([[result, variable(name, result.sort, matchType)]]));
  return [{ ...special, name: rule.name.replace(/\.up$/, suffix) }];
}

/** Drops the reset rule and the phases, and keeps up-rules for results only. Self-loops stay, or `Spin --> Spin` would stick. */
export function deriveUnfused(pam: readonly PamRule[], hasSignals: boolean): MachineRule[] {
  return pam
    .filter((rule) => !isReset(rule))
    .flatMap(({ name, origins, from, conditions, to, fromPhase }) => {
      const rule = { name, origins, from, conditions, to };
      if (fromPhase === 'down') return [rule];
      return (hasSignals ? [VALUE, SIGNAL] : [VALUE]).flatMap((results) => specialise(withoutAliases(rule), results));
    });
}

/** One rule that does what `first` and then `second` do, if the one can follow the other. */
export function fusePair(first: MachineRule, second: MachineRule): MachineRule | undefined {
  const apart = substituted(second, renamingOf(machineRuleTerms(second)));
  const unifier = unify(stateParts(first.to), stateParts(apart.from));
  if (!unifier) return undefined;
  const continues = inCall(first.to);
  const name = continues
    ? first.name.replace(/[^+]*$/, () => second.name.replace(/\.end$/, ''))
    : `${first.name}+${second.name}`;
  const origins = continues ? first.origins : [...first.origins, ...second.origins];
  const conditions = [...first.conditions, ...apart.conditions];
  return simplified(substituted({ name, origins, from: first.from, conditions, to: apart.to }, unifier)).at(0);
}

/** A former up-rule for when what it builds with a `when` is a value. No rule follows it then, so it is a step by itself. */
export function finishing(rule: MachineRule): MachineRule[] {
  if (!isNode(rule.to.term) || !rule.to.term.ctor.when) return [];
  const [values, tests] = [new Map<Variable, Term>(), [] as Condition[]];
  const demand = (term: Term): boolean => {
    const sort = isNode(term) ? term.ctor.sort : isVariable(term) ? term.sort : undefined;
    if (sort?.kind === 'List') return tests.push(condition(ALL_VALUES, [term], [sort])) > 0;
    if (isVariable(term) && term.matchType !== VALUE) values.set(term, { ...term, matchType: VALUE });
    return !!(matchTypeOf(term) & VALUE) && (!isNode(term) || (partsAwaited(term) ?? []).every(demand));
  };
  return demand(rule.to.term)
    ? simplified(substituted({ ...rule, conditions: [...rule.conditions, ...tests] }, values))
    : [];
}

/** A rule that goes on along a list comes first, since the others may put the list together before they fail. */
const goesAlong = ({ conditions }: MachineRule): number => Number(conditions.at(0)?.callee === SEEK);

/** Fuses each rule that calls a function, and each former up-rule, with every rule that can follow it. */
export function deriveFused(unfused: readonly MachineRule[], fuse = fusePair): MachineRule[] {
  const table = new RuleTable(unfused);
  const withNext = (rule: MachineRule): MachineRule[] =>
    table.candidates(rule.to).flatMap((next) => fuse(rule, next) ?? []);
  const finishCalls = (rule: MachineRule): MachineRule[] =>
    inCall(rule.to) ? withNext(rule).flatMap(finishCalls) : [rule];
  return unfused
    .filter((rule) => !inCall(rule.from))
    .flatMap((rule) =>
      isFrame(rule.from.stack)
        ? [...withNext(rule), ...finishing(rule)].sort((a, b) => goesAlong(b) - goesAlong(a))
        : [rule],
    )
    .flatMap(finishCalls)
    .map(assertBound);
}

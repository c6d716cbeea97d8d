// Whether a PAM can be cut down to an abstract machine (§3.7, step 1), decided symbolically.
import { MATCH } from '../../core/guards.js';
import type { Condition, Rule } from '../../core/language.js';
import { hasEffects, isStep } from '../../core/premises.js';
import { condition } from '../../lower/relations.js';
import { allEqual } from '../../term/compare.js';
import { type Bindings, match } from '../../term/match.js';
import type { Place } from '../../term/position.js';
import { type Sort, NON_VALUE, runMatchType } from '../../term/sort.js';
import { isNode, isVariable, list, matchTypeOfAll, node, type Term, type Variable, variable } from '../../term/term.js';
import { replace, variablesOf } from '../../term/walk.js';
import { RuleTable, matchState, substituted, withoutAliases } from '../rule.js';
import { type PamRule, isReset } from './split.js';
import { type Frame, inCall, mapState, sameState, type State } from '../state.js';
import { isCons, isNil, pairOf, SEEK, UNWIND } from './lists.js';

/** Why a semantics has no abstract machine. */
export interface Refusal {
  /** The rule that is in the way. There is none if the language declares that it has no machine. */
  readonly rule?: Rule;
  readonly place: Place;
  readonly kind: keyof typeof REASONS;
}

export const refusalOf = (rule: Rule, kind: Refusal['kind']): Refusal => ({ rule, place: rule.place, kind });

/** Whether `pattern` matches every term of `sort`. `bound` grows by its variables. */
function irrefutable(pattern: Term, sort: Sort, bound: Set<Variable>): boolean {
  if (isVariable(pattern)) {
    return !bound.has(pattern) && bound.add(pattern).has(pattern) && (runMatchType(sort) & ~pattern.matchType) === 0;
  }
  if (!isNode(pattern) || sort.constructors.length > 1 || sort.signals.size > 0) return false;
  return pattern.args.every((arg, i) => irrefutable(arg, pattern.ctor.fields[i].sort, bound));
}

/** The machine takes many steps under a frame where the SOS takes one, so the frame must accept whatever comes. */
function acceptsAll({ from, conditions, origins: [rule] }: PamRule, storeSorts: readonly Sort[]): boolean {
  const step = rule.premises.find(isStep);
  const bound = new Set(variablesOf([from.stack]));
  return (
    step !== undefined &&
    irrefutable(from.term, step.sort, bound) &&
    from.store.every((pattern, i) => irrefutable(pattern, storeSorts[i], bound)) &&
    conditions.every(
      ({ callee, result, sort }) => (callee === MATCH || callee === UNWIND) && irrefutable(result, sort, bound),
    )
  );
}

const instance = (term: Term, bindings: Bindings): Term =>
  replace(term, (part) => (isVariable(part) ? bindings.get(part) : undefined));

/** Whether `condition` follows from `facts`, the pure premises that held when the frame was pushed. */
function follows(condition: Condition, facts: readonly Condition[], bindings: Bindings): boolean {
  const { callee, args, result } = condition;
  const inputs = args.map((term) => instance(term, bindings));
  const isRepeatable = !hasEffects([condition]);
  const fact = facts.find((known) => known.callee === callee && isRepeatable && allEqual(known.args, inputs));
  const output = fact?.result ?? (callee === MATCH ? inputs[0] : undefined);
  return output !== undefined && match(result, output, bindings);
}

/** Whether down-rules lead from `state` to `goal`, whatever its variables stand for. */
function reaches(state: State, goal: State, downs: RuleTable<PamRule>, facts: readonly Condition[]): boolean {
  return downs.candidates(state).some((rule) => {
    const bindings: Bindings = new Map();
    if (rule.toPhase === 'up' || !matchState(rule.from, state, bindings)) return false;
    if (!rule.conditions.every((condition) => follows(condition, facts, bindings))) return false;
    const next = mapState(rule.to, (term) => instance(term, bindings));
    return inCall(next) ? reaches(next, goal, downs, facts) : sameState(next, goal);
  });
}

/** Definition 3.2, for an up-rule that accepts every result. */
function invertible(upRule: PamRule, downs: RuleTable<PamRule>): boolean {
  const result = upRule.from.term;
  const known: Bindings = new Map(isVariable(result) ? [[result, variable(result.name, result.sort, NON_VALUE)]] : []);
  const { from, to, conditions } = substituted(upRule, known);
  // A search in a list that has been put together again stops where it was taken apart.
  const seeks = conditions.flatMap(({ callee, args, result, sort }): Condition[] => {
    const [nil, [reversed, back]] = [callee === UNWIND && list(sort, []), args];
    if (!nil) return [];
    if (isNil(back)) return [condition(UNWIND, [result, nil], [sort, sort], reversed, sort)];
    const stops = isCons(back) && matchTypeOfAll(back.args[0]) === NON_VALUE;
    return stops ? [condition(SEEK, [nil, result], [sort, sort], node(pairOf(sort), args), pairOf(sort).sort)] : [];
  });
  return reaches(to, from, downs, [...((from.stack as Frame).ctor.facts as Condition[]), ...seeks]);
}

const REASONS = {
  nondeterministic: 'the language is `nondeterministic`, and an abstract machine would lose interleavings',
  'no machine': 'the language declares `no machine`',
  context:
    'it is for a whole program, and a machine can follow such a rule only if it takes no step itself, its frames are non-values, and its hole holds a non-value or a signal',
  'up-down':
    'it goes on after its step premise with another step or a call, so the machine could not stay at one place in the term',
  partial:
    'it accepts only some results of its step premise; match the result with plain variables, and test it in a rule of its own',
  'not-invertible':
    'it is not invertible: the next step of its result does not come back down to the same subterm, in the same state and context',
};

/** The rules that stand in the way of an abstract machine. `storeSorts` are the sorts of the state's components. */
export function findRefusals(pam: readonly PamRule[], storeSorts: readonly Sort[]): Refusal[] {
  const downs = new RuleTable(pam.filter((rule) => rule.fromPhase === 'down'));
  const refusals = new Map<Rule, Refusal>();
  for (const upRule of pam.filter((rule) => rule.fromPhase === 'up' && !isReset(rule))) {
    const [rule] = upRule.origins;
    if (refusals.has(rule)) continue;
    const kind =
      upRule.toPhase === 'down'
        ? 'up-down'
        : !acceptsAll(upRule, storeSorts)
          ? 'partial'
          : !invertible(withoutAliases(upRule), downs)
            ? 'not-invertible'
            : undefined;
    if (kind) refusals.set(rule, refusalOf(rule, kind));
  }
  return [...refusals.values()];
}

export function describeRefusal({ rule, kind }: Refusal): string {
  return rule ? `rule \`${rule.name}\` allows no abstract machine: ${REASONS[kind]}` : REASONS[kind];
}

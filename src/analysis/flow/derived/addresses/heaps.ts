// What the rules of a language do to the keys of a map in its state.
import { MATCH } from '../../../../core/guards.js';
import type { Call, Clause, Condition, Config, DefinedFunction, Premise, Rule } from '../../../../core/language.js';
import { isCall, isStep, reachedFrom } from '../../../../core/premises.js';
import { type Term, isNode, isVariable } from '../../../../term/term.js';

export const isBuiltIn = (premise: Premise | undefined, name: string): premise is Call =>
  !!premise &&
  isCall(premise) &&
  premise.callee.kind === 'native' &&
  !('place' in premise.callee) &&
  premise.callee.name === name;

/** The premise that gives a variable its value. */
export const definitionOf = (term: Term, premises: readonly Premise[]): Condition | undefined =>
  premises.find((premise): premise is Condition => !isStep(premise) && isVariable(term) && premise.result === term);

/** What a rule is given in a component, each time with what it then hands on: to a step premise, or as its result. */
export function handovers({ from, premises, to }: Rule, component: number): [given: Term, handed: Term][] {
  const steps = premises.filter(isStep);
  const given = [from, ...steps.map((step) => step.to)];
  return [...steps.map((step) => step.from), to].map(({ store }, i) => [given[i].store[component], store[component]]);
}

export const passesOn = (rule: Rule, component: number): boolean =>
  handovers(rule, component).every(([given, handed]) => given === handed);

/** The keys that may be removed, with `undefined` for one that no term names. Unset if the map may be another altogether. */
type Removed = readonly (Term | undefined)[] | undefined;

/** What `map` lacks of `base`, if it is made from that by updates and removals. `open` has the parameters being looked into. */
function removedIn(map: Term, base: Term, premises: readonly Premise[], open: readonly string[]): Removed {
  if (map === base) return isVariable(base) ? [] : undefined;
  if (isNode(map)) return map.ctor.role === 'update' ? removedIn(map.args[0], base, premises, open) : undefined;
  const premise = definitionOf(map, premises);
  for (const [i, arg] of premise?.args.entries() ?? []) {
    const { callee, args } = premise as Condition;
    const before = removedIn(arg, base, premises, open);
    if (before && callee === MATCH) return before;
    if (before && isBuiltIn(premise, 'remove')) return [...before, args[1]];
    const within = before && callee.kind === 'defined' && removedBy(callee, i, open);
    if (within) return [...before, ...within.map((parameter) => args[parameter])];
  }
  return undefined;
}

/** The same for a function and the map that it is given at `index`: the keys are parameters, by number, or else -1. */
function removedBy({ name, clauses }: DefinedFunction, index: number, open: readonly string[]): number[] | undefined {
  const parameter = `${name} ${index}`;
  if (open.includes(parameter)) return clauses.some(removesAny) ? [-1] : [];
  const found = clauses.map(({ patterns, conditions, result }) =>
    removedIn(result, patterns[index], conditions, [...open, parameter])?.map((key) =>
      isVariable(key) ? patterns.indexOf(key) : -1,
    ),
  );
  return found.every((keys) => keys !== undefined) ? found.flat() : undefined;
}

const removesAny = ({ conditions }: Clause): boolean =>
  reachedFrom(conditions).some((claim) => isCall(claim) && isBuiltIn(claim, 'remove'));

/** The keys that a rule may take out of a component. Unset if it may put another map in its place. */
export function removals(rule: Rule, component: number): Removed {
  const found = handovers(rule, component).map(([given, handed]) => removedIn(handed, given, rule.premises, []));
  return found.every((keys) => keys !== undefined) ? found.flat() : undefined;
}

/** The keys that `map` is written with, outside any call. */
export function updatedKeys(map: Term): { base: Term; keys: Term[] } {
  const keys: Term[] = [];
  let base = map;
  for (; isNode(base) && base.ctor.role === 'update'; base = base.args[0]) keys.push(base.args[1]);
  return { base, keys };
}

/** A rule's one call of `fresh` on a component, if the rule at once puts the key into that component. */
export function allocationIn(
  from: Config,
  premises: readonly Premise[],
  to: Config,
  component: number,
): Call | undefined {
  const calls = premises
    .filter((premise) => isBuiltIn(premise, 'fresh'))
    .filter(({ args }) => args[0] === from.store[component]);
  return calls.length === 1 && updatedKeys(to.store[component]).keys.includes(calls[0].result) ? calls[0] : undefined;
}

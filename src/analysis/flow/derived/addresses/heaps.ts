// What the rules of a language do to the keys of a map in its state.
import { MATCH } from '../../../../core/guards.js';
import type { Call, Clause, Condition, Config, DefinedFunction, Premise, Rule } from '../../../../core/language.js';
import { isCall, isStep, reachedFrom } from '../../../../core/premises.js';
import { type Term, isNode, isVariable } from '../../../../term/term.js';
import { childrenOf } from '../../../../term/walk.js';

export const isBuiltIn = (premise: Premise | undefined, name: string): premise is Call =>
  !!premise &&
  isCall(premise) &&
  premise.callee.kind === 'native' &&
  !('place' in premise.callee) &&
  premise.callee.name === name;

/** The premise that gives a variable its value. */
export const definitionOf = (term: Term, premises: readonly Premise[]): Condition | undefined =>
  premises.find((premise): premise is Condition => !isStep(premise) && isVariable(term) && premise.result === term);

/** The premise that gives a variable its value, as its result or as a field of that. */
export const sourceOf = (term: Term, premises: readonly Premise[]): Condition | undefined =>
  premises.find(
    (premise): premise is Condition =>
      !isStep(premise) && isVariable(term) && [premise.result, ...childrenOf(premise.result)].includes(term),
  );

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

/**
 * What a map lacks of `base`, if it is made from that by updates and removals. The map is `term`, or else its `field`, as
 * when a function gives a new environment and a new heap together. `open` has the parameters being looked into.
 */
function removedIn(
  term: Term,
  field: number | undefined,
  base: Term,
  premises: readonly Premise[],
  open: readonly string[],
): Removed {
  if (term === base && field === undefined) return isVariable(base) ? [] : undefined;
  if (isNode(term)) {
    const map = field !== undefined ? term.args.at(field) : term.ctor.role === 'update' ? term.args[0] : undefined;
    return map === undefined ? undefined : removedIn(map, undefined, base, premises, open);
  }
  const premise = field === undefined ? sourceOf(term, premises) : definitionOf(term, premises);
  if (!premise) return undefined;
  const { callee, args, result } = premise;
  const part = result === term ? field : childrenOf(result).indexOf(term);
  if (callee === MATCH) return removedIn(args[0], part, base, premises, open);
  for (const [i, arg] of args.entries()) {
    const before = removedIn(arg, undefined, base, premises, open);
    if (before && isBuiltIn(premise, 'remove')) return [...before, args[1]];
    const within = before && callee.kind === 'defined' && removedBy(callee, i, part, open);
    if (within) return [...before, ...within.map((parameter) => args[parameter])];
  }
  return undefined;
}

/** The same for a function's result and the map that it is given at `index`: the keys are parameters, by number, or else -1. */
function removedBy(
  { name, clauses }: DefinedFunction,
  index: number,
  field: number | undefined,
  open: readonly string[],
): number[] | undefined {
  const parameter = `${name} ${index} ${field}`;
  if (open.includes(parameter)) return clauses.some(removesAny) ? [-1] : [];
  const found = clauses.map(({ patterns, conditions, result }) =>
    removedIn(result, field, patterns[index], conditions, [...open, parameter])?.map((key) =>
      isVariable(key) ? patterns.indexOf(key) : -1,
    ),
  );
  return found.every((keys) => keys !== undefined) ? found.flat() : undefined;
}

const removesAny = ({ conditions }: Clause): boolean =>
  reachedFrom(conditions).some((claim) => isCall(claim) && isBuiltIn(claim, 'remove'));

/** The keys that a rule may take out of a component. Unset if it may put another map in its place. */
export function removals(rule: Rule, component: number): Removed {
  const found = handovers(rule, component).map(([given, handed]) =>
    removedIn(handed, undefined, given, rule.premises, []),
  );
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

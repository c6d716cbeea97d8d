import { once } from '../term/once.js';
import type { Sort } from '../term/sort.js';
import { type Term, isMap, isNode } from '../term/term.js';
import { childrenOf } from '../term/walk.js';
import type { Config, Language, Premise } from './language.js';
import { judgmentsIn, premisesOf, rootOf } from './premises.js';

/** A term, with the sort of the place where it stands. */
export interface Placed {
  readonly term: Term;
  readonly sort: Sort;
}

export function placedChildren({ term }: Placed): Placed[] {
  if (isNode(term)) return term.args.map((arg, i) => ({ term: arg, sort: term.ctor.fields[i].sort }));
  return isMap(term) ? childrenOf(term).map((child, i) => ({ term: child, sort: term.sort.parameters[i % 2] })) : [];
}

/** Every term and subterm that the language's rules, functions and first values can build. */
export const builtTerms = once((language: Language): readonly Placed[] => {
  const { components, functions, rules } = language;
  const inConfig = ({ term, store }: Config, sort: Sort): Placed[] => [
    { term, sort },
    ...store.map((term, i) => ({ term, sort: components[i].sort })),
  ];
  const inPremise = (premise: Premise): Placed[] => {
    if (premise.kind === 'step') return inConfig(premise.from, premise.sort);
    return 'onlyLooks' in premise.callee ? [] : premise.args.map((term, i) => ({ term, sort: premise.sorts[i] }));
  };
  const built = [
    ...components.map(({ initial, sort }) => ({ term: initial, sort })),
    ...rules.flatMap((rule) => [...rule.premises.flatMap(inPremise), ...inConfig(rule.to, rootOf(rule).sort)]),
    ...functions.flatMap(({ clauses, result }) =>
      clauses.flatMap((clause) => [...clause.conditions.flatMap(inPremise), { term: clause.result, sort: result }]),
    ),
  ];
  const all = premisesOf(language);
  for (const { rules, parameters } of judgmentsIn(all))
    for (const { conclusion, premises } of rules)
      built.push(...conclusion.map((term, i) => ({ term, sort: parameters[i] })), ...premises.flatMap(inPremise));
  for (const premise of all) {
    const nested = premise.kind === 'condition' && premise.callee.kind === 'guard' ? premise.callee.nested : undefined;
    built.push(...((nested?.claims ?? []) as Premise[]).flatMap(inPremise));
  }
  for (const placed of built) built.push(...placedChildren(placed));
  return built;
});

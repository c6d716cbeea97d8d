// The constructors that hold an address together with the number of addresses that were taken with it, as an array does.
import type { Premise, Rule } from '../../../../core/language.js';
import { isStep, partsOf, sidesOf } from '../../../../core/premises.js';
import { once } from '../../../../term/once.js';
import type { Constructor } from '../../../../term/sort.js';
import { type Node, type Term, isNode, isVariable } from '../../../../term/term.js';
import { allSubterms } from '../../../../term/walk.js';
import type { StateSpace } from '../state-space.js';
import { allocatorsOf } from './allocators.js';
import { definitionOf, isBuiltIn } from './heaps.js';

/** Two fields, by number. */
export type Extent = readonly [base: number, length: number];

function summandsOf(term: Term, premises: readonly Premise[]): Term[] {
  const premise = definitionOf(term, premises);
  return isBuiltIn(premise, 'add') ? premise.args.flatMap((arg) => summandsOf(arg, premises)) : [term];
}

/** Whether `rule` takes `length` addresses or more, from `base` upward. */
function takes({ from, premises, to }: Rule, counter: number, base: Term, length: Term): boolean {
  const summands = summandsOf(to.store[counter], premises).filter((term) => typeof term !== 'bigint' || term < 0n);
  const isExact = summands.length === 2 && summands.includes(base) && summands.includes(length) && base !== length;
  return isExact && base === from.store[counter] && !premises.some(isStep);
}

export const extentsOf = once((space: StateSpace): ReadonlyMap<Constructor, Extent> => {
  const { language } = space;
  const { rules, counters } = allocatorsOf(space);
  const builtBy = (premises: readonly Premise[]): Term[] => premises.flatMap((premise) => sidesOf(premise).builds);
  const nodesIn = (terms: readonly Term[], ctor: Constructor): Node[] =>
    allSubterms(terms).filter((term): term is Node => isNode(term) && term.ctor === ctor);
  const outsideRules = [
    ...language.functions.flatMap(({ clauses }) =>
      clauses.flatMap(({ conditions, result }) => [...builtBy(conditions), result]),
    ),
    ...language.components.map(({ initial }) => initial),
  ];
  /** Each rule that builds one either takes the addresses itself, or copies both fields from one that it has matched. */
  const isExtent = (ctor: Constructor, [base, length]: Extent): boolean =>
    rules.every((rule) =>
      nodesIn([...builtBy(rule.premises), ...partsOf(rule.to)], ctor).every(
        ({ args }) =>
          counters.some(({ component }) => takes(rule, component, args[base], args[length])) ||
          nodesIn(partsOf(rule.from), ctor).some((old) =>
            [base, length].every((i) => isVariable(args[i]) && old.args[i] === args[i]),
          ),
      ),
    );
  return new Map(
    [...language.constructors.values()].flatMap((ctor) => {
      const integers = [...ctor.fields.keys()].filter((i) => ctor.fields[i].sort.kind === 'Int');
      const pairs = integers.flatMap((base) => integers.map((length): Extent => [base, length]));
      const candidates = ctor.runtime && nodesIn(outsideRules, ctor).length === 0 ? pairs : [];
      const extent = candidates.find((pair) => pair[0] !== pair[1] && isExtent(ctor, pair));
      return extent ? [[ctor, extent] as const] : [];
    }),
  );
});

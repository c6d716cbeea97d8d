// The shapes that a language's rules and clauses look for, which random constructors would seldom fall into.
import { isStep } from '../../core/premises.js';
import type { Language } from '../../core/language.js';
import { redexRules } from '../../machine/derive/refocus.js';
import { groupBy } from '../../term/collections.js';
import { once } from '../../term/once.js';
import { printTerm } from '../../term/print.js';
import type { Sort } from '../../term/sort.js';
import { type Node, isNode } from '../../term/term.js';
import { allSubterms, someSubterm } from '../../term/walk.js';

const isNested = ({ ctor, args }: Node): boolean => ctor.role === 'declared' && !ctor.runtime && args.some(isNode);
const hasBinder = (shape: Node): boolean => someSubterm(shape, (part) => isNode(part) && part.ctor.binders.length > 0);

function bySort(shapes: readonly Node[]): ReadonlyMap<Sort, readonly Node[]> {
  const distinct = new Map(shapes.map((shape) => [printTerm(shape, { variable: () => '_' }), shape]));
  return groupBy(distinct.values(), ({ ctor }) => ctor.sort);
}

/** The patterns that have a constructor within another, and those that may substitute for a bound variable. */
export const shapesOf = once((language: Language) => {
  const lefts = redexRules(language).flatMap(({ written, from, premises }) =>
    written && isNode(from.term) && !premises.some(isStep) ? [from.term] : [],
  );
  const nested = allSubterms([
    ...lefts,
    ...language.functions.flatMap(({ clauses }) => clauses.flatMap(({ patterns }) => patterns)),
    ...language.judgments.flatMap(({ rules }) => rules.flatMap(({ conclusion }) => conclusion)),
  ])
    .filter(isNode)
    .filter(isNested);
  const binding = [...nested, ...lefts.filter(({ ctor }) => !ctor.runtime)].filter(hasBinder);
  return { nested: bySort(nested), binding: bySort(binding) };
});

// What to write on the edges of a branch.
import { once } from '../term/once.js';
import type { Language, Rule } from '../core/language.js';
import { DIFFER } from '../core/guards.js';
import { isGuard, isStep, partsOf, rootOf } from '../core/premises.js';
import type { MachineRule } from '../machine/rule.js';
import { overlap } from '../abstract/order.js';
import { redexRules } from '../machine/derive/refocus.js';
import { groupBy } from '../term/collections.js';
import { SIGNAL, VALUE } from '../term/sort.js';
import { type Term, isNode, isVariable, matchTypeOf, star } from '../term/term.js';
import { replace, subterms } from '../term/walk.js';

export type Branches = (rule: MachineRule | undefined) => string | undefined;

const isTested = (term: Term): term is bigint | boolean => typeof term === 'bigint' || typeof term === 'boolean';

const givesValue = ({ to }: Rule): boolean => matchTypeOf(to.term) === VALUE;

/** A rule's left side as value irrelevance sees it. */
function outline(rule: Rule): Term {
  const isValue = (part: Term): boolean =>
    isTested(part) || (isNode(part) && part.ctor.sort.steps && part.ctor.matchType === VALUE);
  return replace(rule.from.term, (part) => (isValue(part) ? star(rootOf(rule).sort, VALUE) : undefined));
}

/** The constant that a rule tests for or against, or else its name. */
function labelOf(rule: Rule): string {
  const tested = partsOf(rule.from).flatMap(subterms).filter(isTested);
  if (tested.length === 1) return String(tested[0]);
  const excluded = rule.premises.flatMap((premise) =>
    isGuard(premise, DIFFER) && isVariable(premise.args[0]) ? [premise.args[1]] : [],
  );
  return tested.length === 0 && excluded.length === 1 && isTested(excluded[0]) ? `≠ ${excluded[0]}` : rule.name;
}

/** A rule is a branch if another may apply in its place once values are forgotten, and go on otherwise. Signals have labels of their own. */
export const branchesOf = once((language: Language): Branches => {
  const involvesSignal = ({ from, to }: Rule): boolean =>
    [...subterms(from.term), to.term].some((part) => matchTypeOf(part) === SIGNAL);
  const deciding = redexRules(language).filter((rule) => !rule.premises.some(isStep) && !involvesSignal(rule));
  const labels = new Map<Rule | undefined, string>();
  for (const rivals of groupBy(deciding, rootOf).values()) {
    for (const rule of rivals) {
      if (
        rivals.some(
          (other) =>
            other !== rule && !(givesValue(rule) && givesValue(other)) && overlap(outline(rule), outline(other)),
        )
      )
        labels.set(rule, labelOf(rule));
    }
  }
  return (rule) => labels.get(rule?.origins.at(-1));
});

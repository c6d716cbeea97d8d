// What an occurrence of a variable in a program's text can turn out to be.
import { once } from '../term/once.js';
import { SUBST, SUBST_ALL } from '../core/builtins.js';
import type { Language } from '../core/language.js';
import { callsOf, rootOf } from '../core/premises.js';
import { redexRules } from '../machine/derive/refocus.js';
import { ANY, type Constructor, type MatchType, NON_VALUE, runMatchType, VALUE } from '../term/sort.js';
import { matchTypeOf } from '../term/term.js';

/** The `variable` constructors whose occurrences are unknown terms, each with the kinds of term that they can be. */
export const unknownOccurrences = once((language: Language): Map<Constructor, MatchType> => {
  const substitutions = callsOf(language).flatMap(({ callee, args, sorts }) => {
    if (callee === SUBST_ALL) return { sort: sorts[2].parameters[0], matchType: ANY };
    return callee === SUBST ? { sort: sorts[2], matchType: matchTypeOf(args[2]) } : [];
  });
  const unknown = new Map<Constructor, MatchType>();
  for (const ctor of [...language.constructors.values()].filter(({ variable }) => variable)) {
    const replacements = substitutions.filter(({ sort }) => sort === ctor.sort).map(({ matchType }) => matchType);
    const replaced = replacements.reduce((all, one) => all | one, 0) & runMatchType(ctor.sort);
    const hasRule = redexRules(language).some((rule) => rootOf(rule) === ctor);
    if (replaced !== 0) unknown.set(ctor, replaced | (hasRule ? NON_VALUE : 0));
    else if (!hasRule && ctor.matchType === NON_VALUE) unknown.set(ctor, VALUE | NON_VALUE);
  }
  return unknown;
});

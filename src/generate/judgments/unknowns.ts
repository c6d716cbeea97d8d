// Terms for what a derivation leaves unknown.
import { constantsIn } from '../../core/constants.js';
import type { Language } from '../../core/language.js';
import { obtain } from '../../term/collections.js';
import type { MatchType, Sort } from '../../term/sort.js';
import { type Term, type Variable, isVariable } from '../../term/term.js';
import { replace } from '../../term/walk.js';
import { termsUpTo } from '../enumerate.js';
import { solutionGrammar, sourceGrammar } from '../grammar.js';
import type { Random } from '../random.js';
import { TermGenerator } from '../terms.js';
import { CHANCE } from '../weights.js';

const LARGEST_PART = 4;

/** A small term of `sort`, in which the variables are mostly among the names of `near`. */
export function anyTerm(
  language: Language,
  { sort, matchType }: { sort: Sort; matchType: MatchType },
  near: readonly Term[],
  random: Random,
): Term {
  const hints = constantsIn(near);
  const scope = hints.filter((hint) => typeof hint === 'symbol').map((name) => ({ name, sort: undefined }));
  const source = sourceGrammar(language);
  const isOpen =
    sort.kind === 'context' || source.smallest(sort, scope) === Infinity || random.chance(CHANCE.openUnknown);
  const terms = new TermGenerator(isOpen ? solutionGrammar(language) : source, random, hints);
  return terms.rooted(
    sort,
    matchType,
    Math.min(random.between(1, LARGEST_PART), random.between(1, LARGEST_PART)),
    scope,
  );
}

/** `terms` with a term for each variable: a random one, or without `random` the smallest. */
export function filledIn(terms: readonly Term[], language: Language, random?: Random): Term[] {
  const grammar = solutionGrammar(language);
  const chosen = new Map<Variable, Term>();
  const smallest = (sort: Sort): Term => termsUpTo(grammar, sort, grammar.smallest(sort, [])).next().value as Term;
  const fill = (variable: Variable): Term =>
    random ? anyTerm(language, variable, terms, random) : smallest(variable.sort);
  return terms.map((term) =>
    replace(term, (part) => (isVariable(part) ? obtain(chosen, part, () => fill(part)) : undefined)),
  );
}

// Where a computation that is skipped can end (§5.3's cut).
import { once } from '../term/once.js';
import { builtTerms } from '../core/builds.js';
import type { Language } from '../core/language.js';
import { type Constructor, type MatchType, type Sort, NON_VALUE, SIGNAL, VALUE, runMatchType } from '../term/sort.js';
import { type Node, type Term, isNode, isUnknown, matchTypeOf, node, star } from '../term/term.js';

/** How a computation ends: with a value, or with a signal of this constructor. */
export type Outcome = 'value' | Constructor;

/** The outcome that `term` is, if it is certainly one. */
export function outcomeOf(term: Term): Outcome | undefined {
  if (matchTypeOf(term) === VALUE) return 'value';
  return isNode(term) && term.ctor.matchType === SIGNAL ? term.ctor : undefined;
}

/** A star or variable in focus is skipped rather than rewritten, unless it is certainly a value. */
export function isSkipped(focus: Term): boolean {
  return isUnknown(focus) && focus.matchType !== VALUE;
}

/** The results that an unknown term can have: `⋆Val`, and each signal that its sort can raise. */
export type Results = (sort: Sort, matchType: MatchType) => Term[];

export const possibleResults = once((language: Language): Results => {
  const built = builtTerms(language)
    .map(({ term }) => term)
    .filter(isNode);
  // A signal holds only the kinds of term that some rule puts into it.
  const general = (signal: Constructor): Node => {
    const uses = built.filter(({ ctor }) => ctor === signal);
    const held = (i: number): MatchType => uses.reduce((all, { args }) => all | matchTypeOf(args[i]), 0);
    return node(
      signal,
      signal.fields.map(({ sort }, i) => star(sort, held(i) & runMatchType(sort) || VALUE)),
    );
  };
  const signals = language.signals.map(general);
  return (sort, matchType) => [
    ...(matchType & (VALUE | NON_VALUE) ? [star(sort, VALUE)] : []),
    ...(matchType & (SIGNAL | NON_VALUE) ? signals.filter(({ ctor }) => sort.signals.has(ctor)) : []),
  ];
});

// Base abstractions (§5.2): what a function returns when its arguments are abstract.
import { SUBST, SUBST_ALL } from '../core/builtins.js';
import type { Call } from '../core/language.js';
import { boundIn, isOccurrence } from '../term/binding/scope.js';
import { NON_VALUE, type Sort, VALUE } from '../term/sort.js';
import { isStar, isUnknown, isVariable, matchTypeOf, star, type Term, unlist, variable } from '../term/term.js';
import { childrenOf, fold, withChildren } from '../term/walk.js';

/** The possible results of a call. Together they must cover every concrete one. */
export type Beta = (call: Call, args: readonly Term[]) => readonly Term[];

/** Whether two abstract names are the same, if that can be told. */
function sameName(a: Term, b: Term): boolean | undefined {
  if (isStar(a) || isStar(b)) return undefined;
  return a === b || (isUnknown(a) || isUnknown(b) ? undefined : false);
}

/**
 * Puts a star of `replacement`'s kind at each `target`, so that the rest of `body` keeps its graph and `fix` stays finite.
 * What only might be `target` becomes a star for both.
 * The variables of a graph pattern are `children`, which for control flow stay themselves.
 */
export function substAbstract([body, target, replacement]: readonly Term[], sort: Sort, children = false): Term {
  const kind = matchTypeOf(replacement);
  return fold<{ term: Term; bound?: boolean }, Term>({ term: body, bound: false }, ({ term, bound }) => {
    if (bound === true || typeof term !== 'object') return { result: term };
    if (isUnknown(term)) {
      if (children && isVariable(term) && !isStar(target)) return { result: term };
      const mayBeTarget =
        term.sort === sort && sort.constructors.some((ctor) => ctor.variable && ctor.matchType & term.matchType);
      return { result: star(term.sort, term.matchType | (mayBeTarget ? kind : 0), isStar(term) ? term.at : undefined) };
    }
    if (isOccurrence(term)) {
      const same = term.ctor.sort === sort && sameName(term.args[0], target);
      if (same === false) return { result: term };
      const matchType = same && bound === false ? kind : kind | term.ctor.matchType;
      return { result: star(sort, matchType, matchType & NON_VALUE ? term.at : undefined) };
    }
    const parts = childrenOf(term).map((child, i) => {
      const verdicts = [bound, ...boundIn(term, i, sort).map((name) => sameName(name, target))];
      return { term: child, bound: verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false) };
    });
    return { parts, combine: (children) => withChildren(term, children) };
  });
}

/** What a call of `subst` or `substAll` gives. Of the latter's replacements nothing is assumed. */
export function substituting({ callee, sorts }: Call, args: readonly Term[], children = false): Term | undefined {
  if (callee !== SUBST_ALL) return callee === SUBST ? substAbstract(args, sorts[2], children) : undefined;
  const [{ items, tail }, [sort]] = [unlist(args[1]), sorts[2].parameters];
  const targets = tail === undefined ? items : [variable('name', sorts[1].parameters[0], VALUE)];
  return targets.reduce((body, target) => substAbstract([body, target, star(sort)], sort, children), args[0]);
}

/** The star of the result's sort, so that a user writes nothing; only substitution is looked into. */
export const defaultBeta: Beta = (call, args) => [substituting(call, args) ?? star(call.sort)];

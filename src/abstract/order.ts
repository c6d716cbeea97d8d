// The order on abstract terms (§5.1).
import { type State, stateParts } from '../machine/state.js';
import { namesOf, renameBound } from '../term/binding/scope.js';
import type { TermMap } from '../term/map.js';
import { VALUE } from '../term/sort.js';
import { type Node, type Term, isMap, isNode, isStar, isUnknown, matchTypeOf } from '../term/term.js';

/** `abstract` with the bound names of `term`. Substitution may rename a binder, and a star cannot tell when. */
function withBoundNamesOf(abstract: Node, term: Node): Node {
  return abstract.ctor.binders.reduce((renamed, binder) => {
    const theirs = namesOf(term, binder);
    return namesOf(renamed, binder).reduce<Node>((current, name, i) => {
      const other = theirs.at(i);
      const primed =
        typeof name === 'symbol' && typeof other === 'symbol' && other.description?.startsWith(`${name.description}'`);
      return primed ? renameBound(current, name, other) : current;
    }, renamed);
  }, abstract);
}

function coversMap(abstract: TermMap, map: TermMap): boolean {
  if (!abstract.open && (map.open || map.size !== abstract.size)) return false;
  return abstract.entries().every(([key, value]) => {
    const entry = map.get(key);
    return entry !== undefined && covers(value, entry);
  });
}

/**
 * `term ≺ abstract`: `abstract` is `term` with some subterms replaced by stars. A position that it keeps must agree.
 * With `orValue`, a term with a `when` that may be a value also stands for `⋆Val`, as it does for an abstraction.
 */
export function covers(abstract: Term, term: Term, orValue = false): boolean {
  const pending = [abstract, term];
  while (pending.length > 0) {
    const [lower, upper] = [pending.pop() as Term, pending.pop() as Term];
    if (upper === lower) continue;
    if (
      orValue &&
      isNode(upper) &&
      isStar(lower) &&
      lower.matchType === VALUE &&
      upper.ctor.when &&
      matchTypeOf(upper) & VALUE
    )
      continue;
    if (isStar(upper)) {
      if (matchTypeOf(lower) & ~upper.matchType) return false;
    } else if (isNode(upper) && isNode(lower)) {
      if (upper.ctor !== lower.ctor || (upper.at && upper.at !== lower.at)) return false;
      const { args } = upper.ctor.binders.length > 0 ? withBoundNamesOf(upper, lower) : upper;
      for (let i = 0; i < args.length; i++) pending.push(args[i], lower.args[i]);
    } else if (!isMap(upper) || !isMap(lower) || !coversMap(upper, lower)) return false;
  }
  return true;
}

export function coversState(abstract: State, state: State, orValue = false): boolean {
  const parts = stateParts(state);
  return stateParts(abstract).every((part, i) => covers(part, parts[i], orValue));
}

/** Whether two abstract terms may stand for the same term. It errs towards yes. */
export function overlap(left: Term, right: Term): boolean {
  const pending = [left, right];
  while (pending.length > 0) {
    const [a, b] = [pending.pop() as Term, pending.pop() as Term];
    if (a === b) continue;
    if (isUnknown(a) || isUnknown(b)) {
      if ((matchTypeOf(a) & matchTypeOf(b)) === 0) return false;
    } else if (isNode(a) && isNode(b) && a.ctor === b.ctor && a.ctor.role !== 'update') {
      a.args.forEach((arg, i) => pending.push(arg, b.args[i]));
    } else if (!isMapLike(a) || !isMapLike(b)) return false;
  }
  return true;
}

function isMapLike(term: Term): boolean {
  return isMap(term) || (isNode(term) && term.ctor.role === 'update');
}

import { equal } from './compare.js';
import type { Bindings } from './match.js';
import { type Term, type Variable, isNode, isVariable, matchTypeOf, variable } from './term.js';
import { replace, variablesOf } from './walk.js';

/** Applies a substitution all the way, as rules need it: map updates stay as written. */
export function substitute(term: Term, substitution: ReadonlyMap<Variable, Term>): Term {
  return replace(term, (subterm) => {
    const image = isVariable(subterm) ? substitution.get(subterm) : undefined;
    return image === undefined ? undefined : substitute(image, substitution);
  });
}

/** A substitution that gives each variable of `terms` a new one, to keep them apart from all others. */
export function renamingOf(terms: readonly Term[]): Bindings {
  return new Map(variablesOf(terms).map((old) => [old, { ...old }]));
}

function bind(target: Variable, term: Term, unifier: Bindings): boolean {
  const common = target.matchType & matchTypeOf(term);
  if (common === 0 || variablesOf([term]).includes(target)) return false;
  if (isVariable(term) && common !== term.matchType) {
    const narrower = variable(target.name, term.sort, common);
    unifier.set(term, narrower).set(target, narrower);
  } else unifier.set(target, term);
  return true;
}

function unifyInto(left: Term, right: Term, unifier: Bindings): boolean {
  const [a, b] = [substitute(left, unifier), substitute(right, unifier)];
  if (equal(a, b)) return true;
  if (isVariable(a)) return bind(a, b, unifier);
  if (isVariable(b)) return bind(b, a, unifier);
  return isNode(a) && isNode(b) && a.ctor === b.ctor && a.args.every((arg, i) => unifyInto(arg, b.args[i], unifier));
}

/** The most general unifier of two rows of terms, respecting match types. */
export function unify(left: readonly Term[], right: readonly Term[]): Bindings | undefined {
  const unifier: Bindings = new Map();
  return left.every((term, i) => unifyInto(term, right[i], unifier)) ? unifier : undefined;
}

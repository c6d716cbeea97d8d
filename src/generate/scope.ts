// Which variables may occur where, so that generated and shrunk terms stay closed.
import { type Bound, bindingsIn } from '../term/binding/scope.js';
import type { Sort } from '../term/sort.js';
import type { Term } from '../term/term.js';

/** The names in scope, each for variables of one sort or of all. */
export type Scope = readonly Bound[];

export function namesFor(scope: Scope, sort: Sort): Term[] {
  return [...new Set(scope.filter((bound) => (bound.sort ?? sort) === sort).map(({ name }) => name))];
}

/** The scope of `parent`'s child `index`. */
export function scopeOfChild(parent: Term, index: number, scope: Scope): Scope {
  const bindings = bindingsIn(parent, index);
  return bindings.length === 0 ? scope : scope.concat(bindings);
}

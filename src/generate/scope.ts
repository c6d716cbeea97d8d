// Which variables may occur where, so that generated and shrunk terms stay closed.
import { namesOf } from '../term/binding/scope.js';
import type { Sort } from '../term/sort.js';
import { type Term, isNode } from '../term/term.js';

/** The names in scope, each for variables of one sort or of all. */
export type Scope = readonly { readonly name: Term; readonly sort: Sort | undefined }[];

export function namesFor(scope: Scope, sort: Sort): Term[] {
  return [...new Set(scope.filter((bound) => (bound.sort ?? sort) === sort).map(({ name }) => name))];
}

/** The scope of `parent`'s child `index`. */
export function scopeOfChild(parent: Term, index: number, scope: Scope): Scope {
  if (!isNode(parent) || parent.ctor.binders.length === 0) return scope;
  const binders = parent.ctor.binders.filter((binder) => binder.scope.includes(index));
  return [
    ...scope,
    ...binders.flatMap((binder) => namesOf(parent, binder).map((name) => ({ name, sort: binder.sort }))),
  ];
}

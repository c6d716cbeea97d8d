import type { Term, Variable } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { variablesOf } from '../term/walk.js';

/** A function that gives `terms` new variables, the same ones at each call. */
export function renamingOf(terms: readonly Term[]): (term: Term) => Term {
  const renaming = new Map<Variable, Term>(variablesOf(terms).map((old) => [old, { ...old }]));
  return (term) => substitute(term, renaming);
}

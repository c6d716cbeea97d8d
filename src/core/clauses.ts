// Which clauses of a language's functions are used, and which never can be.
import { addTo } from '../term/collections.js';
import { matchAll } from '../term/match.js';
import { isVariable } from '../term/term.js';
import { subterms } from '../term/walk.js';
import type { Clause, DefinedFunction, Inference } from './language.js';

export type ClauseCounts = Map<Clause | Inference, number>;

type Listener = (clause: Clause | Inference) => void;

let listener: Listener | undefined;

/** To be called when a clause gives the result of a call, or a judgment's rule derives a goal. */
export function noteClause(clause: Clause | Inference): void {
  listener?.(clause);
}

export const isHeard = (): boolean => listener !== undefined;

/** Tells `onClause` of each clause that `action` uses. */
export function hearingClauses<Result>(onClause: Listener, action: () => Result): Result {
  const outer = listener;
  listener = onClause;
  try {
    return action();
  } finally {
    listener = outer;
  }
}

/** Adds the clauses that `action` uses to `counts`. */
export function countingClauses<Result>(counts: ClauseCounts, action: () => Result): Result {
  return hearingClauses((clause) => addTo(counts, clause), action);
}

/** The earlier clause that takes every call which `clause` would, if there is one. */
export function hiderOf(clause: Clause, { clauses }: DefinedFunction): Clause | undefined {
  return clauses
    .slice(0, clauses.indexOf(clause))
    .find(({ patterns, conditions }) => conditions.length === 0 && matchAll(patterns, clause.patterns, new Map()));
}

/** A variable of `clause`'s patterns that is a constructor of its sort but for its capital, with that constructor. */
export function missingCapital({ patterns }: Clause): [variable: string, ctor: string] | undefined {
  for (const { name, sort } of patterns.flatMap(subterms).filter(isVariable)) {
    const ctor = sort.constructors.find((other) => other.fields.length === 0 && other.name.toLowerCase() === name);
    if (ctor) return [name, ctor.name];
  }
  return undefined;
}

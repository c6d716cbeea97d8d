// The constants that terms and rules mention.
import type { Constant, Term } from '../term/term.js';
import { allSubterms } from '../term/walk.js';
import type { Callee, Claim, Clause, Language, Rule, StatedProperty } from './language.js';
import { isCall, judgmentsIn, partsOf, reachedFrom, termsOf } from './premises.js';

export function constantsIn(terms: readonly Term[]): Constant[] {
  return [...new Set(allSubterms(terms).filter((term) => typeof term !== 'object'))];
}

const clausesOf = (callees: Iterable<Callee>): Clause[] =>
  [...callees].flatMap((callee) => (callee.kind === 'defined' ? callee.clauses : []));

/** What is written in the functions and judgments that `claims` lead to, and in the functions `also`. */
function termsBehind(claims: readonly Claim[], also: readonly Callee[] = []): Term[] {
  const reached = reachedFrom([...claims, ...clausesOf(also).flatMap(({ conditions }) => conditions)]);
  const clauses = clausesOf(new Set([...also, ...reached.filter(isCall).map(({ callee }) => callee)]));
  return [
    ...clauses.flatMap(({ patterns, conditions, result }) => [...patterns, ...conditions.flatMap(termsOf), result]),
    ...judgmentsIn(reached).flatMap(({ rules }) => rules.flatMap(({ conclusion }) => conclusion)),
    ...reached.flatMap(termsOf),
  ];
}

/** What `rules` mention, with the functions that they call, and those in `also`. */
export function constantsOfRules(rules: readonly Rule[], also: readonly Callee[] = []): Constant[] {
  const terms = rules.flatMap(({ from, premises, to }) => [
    ...partsOf(from),
    ...premises.flatMap(termsOf),
    ...partsOf(to),
  ]);
  return constantsIn([
    ...terms,
    ...termsBehind(
      rules.flatMap(({ premises }) => premises),
      also,
    ),
  ]);
}

/** What a property mentions, with the functions that it calls. */
export function constantsOfProperty({ premises, conclusion }: StatedProperty): Constant[] {
  const claims = [...premises, ...conclusion];
  return constantsIn([...claims.flatMap(termsOf), ...termsBehind(claims)]);
}

/** Every constant that the language's rules, functions and first values mention. */
export function writtenConstants({ rules, functions, components }: Language): Constant[] {
  return constantsIn([...constantsOfRules(rules, functions), ...components.map(({ initial }) => initial)]);
}

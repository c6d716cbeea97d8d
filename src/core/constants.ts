// The constants that terms and rules mention.
import type { Constant, Term } from '../term/term.js';
import { subterms } from '../term/walk.js';
import type { Callee, Language, Rule, StatedProperty } from './language.js';
import { callsOf, isCall, partsOf, termsOf } from './premises.js';

export function constantsIn(terms: readonly Term[]): Constant[] {
  return [...new Set(terms.flatMap(subterms).filter((term) => typeof term !== 'object'))];
}

/** What `rules` mention, with the functions that they call, and those in `also`. */
export function constantsOfRules(rules: readonly Rule[], also: readonly Callee[] = []): Constant[] {
  const callees = new Set([...also, ...callsOf({ rules, functions: [] }).map(({ callee }) => callee)]);
  const terms = rules.flatMap(({ from, premises, to }) => [
    ...partsOf(from),
    ...premises.flatMap(termsOf),
    ...partsOf(to),
  ]);
  for (const callee of callees) {
    if (callee.kind !== 'defined') continue;
    for (const call of callsOf({ rules: [], functions: [callee] })) callees.add(call.callee);
    for (const { patterns, conditions, result } of callee.clauses)
      terms.push(...patterns, ...conditions.flatMap(termsOf), result);
  }
  return constantsIn(terms);
}

/** What a property mentions, with the functions that it calls. */
export function constantsOfProperty({ premises, conclusion }: StatedProperty): Constant[] {
  const claims = [...premises, ...conclusion];
  const callees = claims.filter(isCall).map(({ callee }) => callee);
  return constantsIn([...claims.flatMap(termsOf), ...constantsOfRules([], callees)]);
}

/** Every constant that the language's rules, functions and first values mention. */
export function writtenConstants({ rules, functions, components }: Language): Constant[] {
  return constantsIn([...constantsOfRules(rules, functions), ...components.map(({ initial }) => initial)]);
}

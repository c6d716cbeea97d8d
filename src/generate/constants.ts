// The constants that generated terms draw on.
import type { Callee, Language, Rule } from '../language/language.js';
import { callsOf, partsOf, termsOf } from '../language/premises.js';
import type { Sort } from '../term/sort.js';
import { type Constant, type Term, name } from '../term/term.js';
import { subterms } from '../term/walk.js';

const TYPES: Partial<Record<Sort['kind'], string>> = {
  Int: 'bigint',
  Bool: 'boolean',
  String: 'string',
  Name: 'symbol',
};

/** Simplest first. */
export const PLAIN_CONSTANTS: readonly Constant[] = [
  0n,
  1n,
  2n,
  -1n,
  3n,
  false,
  true,
  '',
  'a',
  '1',
  name('x'),
  name('y'),
  name('z'),
];

/** Text that printers and escapes get wrong. */
export const AWKWARD_STRINGS: readonly string[] = ['"', '\\', '\n', 'ab', ' ', '0'];

/** The edges of machine words, which native functions know of though no rule mentions them. */
export const WORD_EDGES: readonly bigint[] = [2n ** 31n - 1n, -(2n ** 31n), 2n ** 31n - 1n, 255n, 2n ** 63n - 1n];

export function ofSort(constants: readonly Constant[], sort: Sort): Constant[] {
  return constants.filter((constant) => typeof constant === TYPES[sort.kind]);
}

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

/** Every constant that the language's rules, functions and first values mention. */
export function writtenConstants({ rules, functions, components }: Language): Constant[] {
  return constantsIn([...constantsOfRules(rules, functions), ...components.map(({ initial }) => initial)]);
}

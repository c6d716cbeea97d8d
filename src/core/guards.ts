// Guards: the relations that premises and patterns are lowered to. They are pure, so a machine needs no frame for one.
import { equal } from '../term/compare.js';
import { type Term, isMap } from '../term/term.js';

export interface Guard {
  readonly kind: 'guard';
  readonly name: string;
  /** Any number. A rule has a derivation for each, and a function takes the first with which its clause goes through. */
  readonly results: (args: readonly Term[]) => readonly Term[];
  /** The premise for people to read. */
  readonly written: (args: readonly string[], result: string) => string;
  /** It keeps nothing that its arguments build. */
  readonly onlyLooks?: true;
  /** Its result is a truth value, and the premise says that it is true. */
  readonly isTest?: true;
}

export const MATCH: Guard = {
  kind: 'guard',
  name: 'match',
  results: (args) => args,
  written: ([term], pattern) => `${pattern} = ${term}`,
};

export const ENTRY: Guard = {
  kind: 'guard',
  name: 'entry',
  results: ([map, key]) => [isMap(map) ? map.get(key) : undefined].filter((entry) => entry !== undefined),
  written: ([map, key], pattern) => `${pattern} = ${map}[${key}]`,
  onlyLooks: true,
};

export const DIFFER: Guard = {
  kind: 'guard',
  name: 'differ',
  results: ([left, right]) => [!equal(left, right)],
  written: ([left, right]) => `${left} ≠ ${right}`,
  onlyLooks: true,
  isTest: true,
};

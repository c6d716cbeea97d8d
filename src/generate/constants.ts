// The constants that generated terms draw on.
import type { Sort } from '../term/sort.js';
import { type Constant, name } from '../term/term.js';

const TYPES: Partial<Record<Sort['kind'], string>> = {
  Int: 'bigint',
  Bool: 'boolean',
  String: 'string',
  Name: 'symbol',
};

export const PLAIN_NAMES: readonly string[] = ['x', 'y', 'z'];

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
  ...PLAIN_NAMES.map((text) => name(text)),
];

/** Text that printers and escapes get wrong. */
export const AWKWARD_STRINGS: readonly string[] = ['"', '\\', '\n', 'ab', ' ', '0'];

/** The edges of machine words, which native functions know of though no rule mentions them. */
export const WORD_EDGES: readonly bigint[] = [2n ** 31n - 1n, -(2n ** 31n), 2n ** 31n - 1n, 255n, 2n ** 63n - 1n];

export function ofSort(constants: readonly Constant[], sort: Pick<Sort, 'kind'>): Constant[] {
  return constants.filter((constant) => typeof constant === TYPES[sort.kind]);
}

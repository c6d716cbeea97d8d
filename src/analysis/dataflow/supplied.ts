// A language's transfer functions are a user's code, so their shape and their results are checked.
import type { Language } from '../../core/language.js';
import { didYouMean } from '../../core/suggest.js';
import { describeValue } from '../../core/tree.js';
import { InputError } from '../../term/errors.js';
import type { KnownValue, TransferFunctions } from './transfer.js';
import { isKnownValue } from './value.js';

export const ANALYSES = ['constants', 'parens'] as const;
export type Analysis = (typeof ANALYSES)[number];
export type Supplied = TransferFunctions<unknown>;

const FUNCTIONS = ['prepare', 'literal', 'enter', 'resume', 'leave', 'reads', 'prints'];
const NEEDED = { constants: ['literal', 'leave', 'reads'], parens: ['literal', 'leave', 'prints'] };

/** Whether the language means to support `constants`. */
export function claimsConstants(language: Language): boolean {
  return (language.companion?.analyses as Partial<Supplied> | null | undefined)?.reads !== undefined;
}

export function transferFunctions(language: Language, analysis: Analysis): Supplied {
  const { name } = language;
  const supplied = language.companion?.analyses;
  if (supplied === undefined) {
    throw new InputError(
      `${name} has no transfer functions; export them as \`analyses\` from its companion (see docs/analysis.md)`,
    );
  }
  if (typeof supplied !== 'object' || supplied === null)
    throw new InputError(`the \`analyses\` of ${name} must be an object, not ${describeValue(supplied)}`);
  for (const [key, value] of Object.entries(supplied)) {
    if (!FUNCTIONS.includes(key)) {
      const hint = didYouMean(key, FUNCTIONS) || `; those are ${FUNCTIONS.join(', ')}`;
      throw new InputError(`\`analyses.${key}\` of ${name} is not a transfer function${hint}`);
    }
    if (value !== undefined && typeof value !== 'function')
      throw new InputError(`\`analyses.${key}\` of ${name} must be a function, not ${describeValue(value)}`);
  }
  const missing = NEEDED[analysis].find((key) => !(supplied as Record<string, unknown>)[key]);
  if (missing)
    throw new InputError(`\`${analysis}\` needs the transfer function \`analyses.${missing}\`, which ${name} lacks`);
  return supplied as Supplied;
}

export function checkedValue(value: unknown): KnownValue {
  if (isKnownValue(value)) return value;
  throw new TypeError(`expected a constant, \`context.plain\` or \`undefined\`, but found ${describeValue(value)}`);
}

// A limit that only one of two machines reaches. Either that machine really needs more, or it is at fault.
import type { Config } from '../core/language.js';
import type { Live } from '../machine/state.js';
import { LimitError } from '../term/errors.js';
import { type LimitName, CEILINGS, OutOfMemory, asCase, limits, replaceLimits } from '../term/limits.js';
import { Refuted, rows } from './property.js';
import type { Trial } from './trial.js';

/** No machine needs this many times what another does for the same step. */
export const MARGIN = 16;
const WORK: readonly LimitName[] = [
  'calls',
  'nested-calls',
  'nested-premises',
  'term-size',
  'string-length',
  'integer-bits',
  'case-calls',
  'case-size',
];

/** Runs `action` with each limit on a machine's work raised by the margin. */
export function withMargin<Result>(action: () => Result): Result {
  const raised = WORK.map((name) => [name, Math.min(MARGIN * limits[name], CEILINGS[name] ?? Infinity)]);
  const before = replaceLimits({ ...limits, ...Object.fromEntries(raised) });
  try {
    return action();
  } finally {
    replaceLimits(before);
  }
}

export const isOfWork = (error: unknown): error is LimitError =>
  error instanceof LimitError && !(error instanceof OutOfMemory);

/** The result of `action`, or the limit on work that it reaches. */
function attempt<Result>(action: () => Result): Result | LimitError {
  try {
    return asCase(action);
  } catch (error) {
    if (isOfWork(error)) return error;
    throw error;
  }
}

export const getsThrough = (action: () => unknown): boolean => !(attempt(action) instanceof LimitError);

/**
 * Takes a step of `machine` that another machine has taken within the limits.
 *
 * @throws LimitError if the step needs a little more than the limits allow.
 * @throws Refuted if raising them does not help.
 */
export function stepOn<From extends Live<Config>, Result>(
  machine: string,
  from: From,
  step: (from: From) => Result,
  trial: Trial,
): Result {
  const result = attempt(() => step(from));
  if (!(result instanceof LimitError)) return result;
  const ample = { ...from, world: { ...from.world, budget: MARGIN * from.world.budget } };
  if (withMargin(() => getsThrough(() => step(ample)))) throw result;
  const explanation = rows(
    `only the ${machine} reaches a limit, and it does so even if the limits are ${MARGIN} times as high`,
    ['from', trial.show(from)],
    ['limit', result.message],
  );
  throw new Refuted({ kind: `limit of the ${machine}`, explanation, rules: [] });
}

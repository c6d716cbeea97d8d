import type { Place } from './position.js';

/** Bad usage or a mistake in a user's file. The message starts with file, line and column where there is one. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${place.source.file}:${place.line}:${place.column}: ${reason}` : reason);
  }
}

/** A stated limit was reached. The message names it. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}

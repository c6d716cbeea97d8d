import { InputError, LimitError } from '../term/errors.js';
import { type Terminal, EXIT } from './terminal.js';

/** Shows an error that is meant for users, and gives its exit status. Any other is thrown again. */
export async function showFailure(error: unknown, terminal: Terminal): Promise<number> {
  if (error instanceof LimitError) {
    terminal.err(`limit: ${error.message}\n`);
    return EXIT.limit;
  }
  if (!(error instanceof InputError)) throw error;
  const { formatError } = await import('../report/diagnostic.js');
  terminal.err(`error: ${formatError(error)}\n`);
  return EXIT.badInput;
}

// How the process of a command ends: with the command's own status, whatever users' code has left running.
import { describeThrown } from '../core/companion.js';
import { lateFailure } from '../host/modules.js';
import { armWatchdog } from '../host/watchdog.js';
import { type Terminal, EXIT, isBrokenPipe, standardStreams } from './terminal.js';

const terminal = standardStreams(exitWith);

function onStrayExit(status: number): void {
  terminal.err(`error: ${lateFailure(`ended the process with status ${status}`)}\n`);
  process.exit(EXIT.badInput);
}

function onStrayError(error: unknown): void {
  // A companion may print too.
  if (isBrokenPipe(error)) return;
  terminal.err(`error: ${lateFailure(`threw ${describeThrown(error)}`)}\n`);
  exitWith(EXIT.badInput);
}

export function exitWith(status: number): never {
  // The last listener has the last word on the status.
  process.off('exit', onStrayExit).on('exit', () => (process.exitCode = status));
  process.exit(status);
}

/** For a command that runs no code of a user's, and ends the process itself. */
export function leaveExitToCommand(): void {
  process.off('exit', onStrayExit).off('uncaughtException', onStrayError);
}

/** Runs `command` on the standard streams, and ends the process with the status that it gives. */
export async function asProcess(command: (terminal: Terminal) => Promise<number>): Promise<never> {
  armWatchdog(EXIT.limit);
  process.on('exit', onStrayExit).on('uncaughtException', onStrayError);
  try {
    return exitWith(await command(terminal));
  } finally {
    // Only a fault of stepcheck gets here, and Node.js shows its stack.
    process.off('exit', onStrayExit).off('uncaughtException', onStrayError);
  }
}

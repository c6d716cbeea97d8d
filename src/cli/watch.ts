// `check --watch`. Each round is a process of its own, so all modules are loaded afresh and an endless loop can be ended.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { extname, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { CheckFlags } from './commands/check.js';
import { type Input, stampOf } from './inputs.js';
import { type Context, EXIT } from './terminal.js';

/** Polling a few files costs little, and works with renames, links, missing folders and network drives alike. */
const POLL_MILLISECONDS = 100;

/** What a round is told. */
export interface Round {
  readonly files: readonly string[];
  readonly flags: CheckFlags;
}

/** What it answers, for each input: the stamp from before it was read, so that no save is missed. */
export interface Stamped extends Input {
  readonly stamp: string;
}

const pause = (): Promise<void> => setTimeout(POLL_MILLISECONDS);

/** Starts a round, and ends it when an input changes or `signal` is aborted. */
async function untilChanged(round: Round, context: Context, signal: AbortSignal): Promise<void> {
  const inputs: Stamped[] = [];
  const child = fork(new URL(`./watch-round${extname(import.meta.url)}`, import.meta.url), [JSON.stringify(round)], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  child.on('message', (input) => inputs.push(input as Stamped));
  const closed = once(child, 'close');
  let [changed, waiting]: [Input | undefined, boolean] = [undefined, false];
  try {
    while (!signal.aborted && !(changed = inputs.find((input) => stampOf(input) !== input.stamp))) {
      if (!waiting && (child.exitCode ?? child.signalCode) !== null) {
        context.err('\nWatching for changes. Ctrl-C ends it.\n');
        waiting = true;
      }
      await pause();
    }
  } finally {
    child.kill('SIGKILL');
    await closed;
  }
  if (!changed) return;
  context.err(`\n${relative('.', changed.path)} changed; checking again.\n\n`);
  // An editor may take several steps to save.
  await pause();
}

export async function watch(round: Round, context: Context): Promise<void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const name of signals) process.on(name, abort);
  try {
    while (!controller.signal.aborted) await untilChanged(round, context, controller.signal);
  } finally {
    for (const name of signals) process.off(name, abort);
  }
  context.status = EXIT.interrupted;
}

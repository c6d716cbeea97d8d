// The short check after a save. It runs in a process of its own, where a companion can neither print into the protocol
// nor keep the server from ending it.
import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Report } from '../check/report.js';
import type { Place } from '../term/position.js';

/** Generating stops well before this, but shrinking or one slow call may not. */
const PATIENCE_SECONDS = 60;

export interface Request {
  readonly file: string;
  readonly trusted: boolean;
}

export type Reply = { readonly report: Report } | { readonly reason: string; readonly place?: Place };

/** Calls `onReply` once, unless the function that it returns cancels the check first. */
export function startCheck(request: Request, onReply: (reply: Reply) => void): () => void {
  const module = fileURLToPath(new URL(`./check-process${extname(import.meta.url)}`, import.meta.url));
  const child = fork(module, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  let [isOver, errors] = [false, ''];
  const cancel = (): void => {
    isOver = true;
    clearTimeout(timer);
    process.off('exit', cancel);
    child.kill('SIGKILL');
  };
  const finish = (reply: Reply): void => {
    if (isOver) return;
    cancel();
    onReply(reply);
  };
  const timer = setTimeout(
    () => finish({ reason: `the check did not end within ${PATIENCE_SECONDS} s` }),
    PATIENCE_SECONDS * 1000,
  );
  process.on('exit', cancel);
  child.stderr?.on('data', (data) => (errors = `${errors}${data}`.slice(-400)));
  child.on('message', (reply: Reply) => finish(reply));
  child.on('error', ({ message }) => finish({ reason: `the check could not be started: ${message}` }));
  child.on('close', (status, signal) =>
    finish({ reason: `the check ended early, with ${signal ?? `status ${status}`}\n${errors}`.trim() }),
  );
  child.send(request);
  return cancel;
}

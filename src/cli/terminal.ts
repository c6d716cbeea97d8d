// The standard streams, read and written synchronously, since a run does not yield between steps.
import { fstatSync, readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { isatty } from 'node:tty';
import { causeOf } from '../syntax/source.js';
import { InputError } from '../term/errors.js';

export interface Terminal {
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
  /** More of standard input, or undefined at its end. */
  readonly read: () => string | undefined;
  readonly color: boolean;
  /** Whether `out` and `err` lead to the same place, as at a terminal or with `2>&1`. */
  readonly merged?: boolean;
  /** Where to draw a progress bar, if someone is watching. */
  readonly screen?: () => NodeJS.WriteStream;
  /** Lets the command take as long as it needs after its reader has gone, as one with a verdict or files to come must. */
  readonly outliveReader?: () => void;
}

export const EXIT = { fine: 0, failed: 1, badInput: 2, limit: 3, interrupted: 130, brokenPipe: 141 } as const;

/** How long a program may go on printing after its reader has gone. One that ends by then has its own status. */
const UNREAD_MILLISECONDS = 3000;

/** What a command is given: its streams, and a way to set the exit status. */
export interface Context extends Terminal {
  status: number;
}

/** Whether a write failed because the reader has gone, as `head` does. */
export function isBrokenPipe(error: unknown): boolean {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall === 'write' && (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF');
}

/** Retries while a non-blocking stream is not ready. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Writes to `descriptor` until its reader has gone. From then on it only tells `onUnread` how long ago that was. */
function writerTo(descriptor: number, onUnread: (milliseconds: number) => void): (text: string) => void {
  let closedAt: number | undefined;
  return (text) => {
    if (closedAt !== undefined) return onUnread(performance.now() - closedAt);
    const bytes = Buffer.from(text);
    try {
      for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
    } catch (error) {
      // If standard error fails, there is nowhere left to say so.
      if (descriptor === 1 && !isBrokenPipe(error)) throw new InputError(`cannot write the output: ${causeOf(error)}`);
      closedAt = performance.now();
    }
  };
}

function readInput(buffer: Buffer): number {
  try {
    return whenReady(() => readSync(0, buffer));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
    throw new InputError(`cannot read standard input: ${causeOf(error)}`);
  }
}

function areMerged(): boolean {
  const [out, err] = [fstatSync(1), fstatSync(2)];
  return (isatty(1) && isatty(2)) || (out.ino !== 0 && out.ino === err.ino && out.dev === err.dev);
}

export function standardStreams(exit: (status: number) => never): Terminal {
  const [decoder, buffer] = [new StringDecoder('utf8'), Buffer.alloc(1 << 16)];
  let patience = UNREAD_MILLISECONDS;
  const onUnread = (milliseconds: number): void => {
    if (milliseconds > patience) exit(EXIT.brokenPipe);
  };
  return {
    out: writerTo(1, onUnread),
    err: writerTo(2, onUnread),
    outliveReader: () => void (patience = Infinity),
    read: () => {
      const length = readInput(buffer);
      return length > 0 ? decoder.write(buffer.subarray(0, length)) : decoder.end() || undefined;
    },
    color: isatty(1) && !process.env.NO_COLOR,
    merged: areMerged(),
    screen: isatty(2) ? () => process.stderr : undefined,
  };
}

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** A flag's number. The library says what is wrong with one that is not. */
export function numeric(text: string): number {
  return /^[0-9]*\.?[0-9]+(e[0-9]+)?$/.test(text) ? Number(text) : NaN;
}

export function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export const SNIP = 'snip this edge of the state space; may be repeated (default: an automatic choice)';
export const LANG = 'a .sos file, a folder with one, or the name of a bundled language';

// The standard streams, read and written synchronously, since a run does not yield between steps.
import { fstatSync, readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { isatty } from 'node:tty';
import { causeOf } from '../language/source.js';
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
}

export const EXIT = { fine: 0, failed: 1, badInput: 2, limit: 3, interrupted: 130 } as const;

/** What a command is given: its streams, and a way to set the exit status. */
export interface Context extends Terminal {
  status: number;
}

/** Retries while a non-blocking stream is not ready. `purpose` is for the message if it fails. */
function whenReady(purpose: string, operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has gone, as `head` does.
      if (code === 'EPIPE') process.exit(EXIT.fine);
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw new InputError(`cannot ${purpose}: ${causeOf(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;)
    done += whenReady('write the output', () => writeSync(descriptor, bytes, done));
}

function areMerged(): boolean {
  const [out, err] = [fstatSync(1), fstatSync(2)];
  return (isatty(1) && isatty(2)) || (out.ino !== 0 && out.ino === err.ino && out.dev === err.dev);
}

export function standardStreams(): Terminal {
  const [decoder, buffer] = [new StringDecoder('utf8'), Buffer.alloc(1 << 16)];
  return {
    out: (text) => writeAll(1, text),
    err: (text) => writeAll(2, text),
    read: () => {
      const length = whenReady('read standard input', () => readSync(0, buffer));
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

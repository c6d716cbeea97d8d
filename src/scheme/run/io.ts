// What a running program reads and writes.
import { joinStrings } from '../../core/builtins.js';
import { readSource } from '../../syntax/source.js';
import { InputError } from '../../term/errors.js';
import { limits, pastLimit } from '../../term/limits.js';
import { Char, type Datum, EOF, Opaque, SchemeError } from '../data/datum.js';
import { readDatum } from '../syntax/reader.js';

export interface Io {
  /** More of standard input, or undefined at its end. */
  readonly read: () => string | undefined;
  readonly write: (text: string) => void;
  /** The text of a file, in place of the one on disk. */
  readonly open?: (name: string) => string;
  /** Milliseconds since 1970, in place of the clock's. */
  readonly now?: () => number;
}

export const timeOf = (io: Io): number => io.now?.() ?? performance.timeOrigin + performance.now();

const isBadInput = (error: unknown): error is Error => error instanceof InputError || error instanceof SchemeError;

export class InputPort extends Opaque {
  closed = false;
  private offset = 0;

  constructor(
    private text: string,
    private more?: Io['read'],
  ) {
    super('port');
  }

  /** Whether there was more to take in. */
  private fill(): boolean {
    const chunk = this.more?.();
    if (chunk === undefined) {
      this.more = undefined;
      return false;
    }
    this.text = this.text.slice(this.offset) + chunk;
    this.offset = 0;
    if (this.text.length > limits['file-bytes']) throw pastLimit('file-bytes', 'standard input', 'bytes');
    return true;
  }

  get ready(): boolean {
    return this.offset < this.text.length || !this.more;
  }

  peekChar(): Datum {
    while (!this.ready) this.fill();
    const code = this.text.codePointAt(this.offset);
    return code === undefined ? EOF : Char.of(code);
  }

  readChar(): Datum {
    const char = this.peekChar();
    if (char instanceof Char) this.offset += char.code > 0xffff ? 2 : 1;
    return char;
  }

  /** A datum that is malformed, or ends with the text, may go on in what has not come in yet. */
  read(): Datum {
    for (;;) {
      try {
        const found = readDatum(this.text, this.offset);
        if ((!found || found.end === this.text.length) && this.fill()) continue;
        this.offset = found?.end ?? this.text.length;
        return found ? found.datum : EOF;
      } catch (error) {
        if (!isBadInput(error)) throw error;
        if (!this.fill()) throw new SchemeError(error instanceof InputError ? error.reason : error.message);
      }
    }
  }
}

export class OutputPort extends Opaque {
  closed = false;

  constructor(readonly write: Io['write']) {
    super('port');
  }
}

export class StringPort extends OutputPort {
  text = '';

  constructor() {
    super((more) => (this.text = joinStrings(this.text, more)));
  }
}

interface StandardPorts {
  readonly input: InputPort;
  readonly output: OutputPort;
  readonly error: OutputPort;
}

const standard = new WeakMap<Io, StandardPorts>();

export function portsOf(io: Io): StandardPorts {
  const output = (): OutputPort => new OutputPort((text) => io.write(text));
  if (!standard.has(io))
    standard.set(io, { input: new InputPort('', () => io.read()), output: output(), error: output() });
  return standard.get(io) as StandardPorts;
}

export function openInput(name: string, io: Io): InputPort {
  try {
    return new InputPort(io.open ? io.open(name) : readSource(name).text);
  } catch (error) {
    throw isBadInput(error) ? new SchemeError(error.message) : error;
  }
}

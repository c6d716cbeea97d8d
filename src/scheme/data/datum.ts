// Scheme's values, as the reader makes them and as a concrete run holds them.
import type { SchemeNumber } from './numbers.js';

export class Pair {
  constructor(
    public car: Datum,
    public cdr: Datum,
  ) {}
}

/** There is one for each code point. */
export class Char {
  private static readonly known = new Map<number, Char>();

  private constructor(readonly code: number) {}

  static of(code: number): Char {
    if (!Char.known.has(code)) Char.known.set(code, new Char(code));
    return Char.known.get(code) as Char;
  }
}

export class Str {
  constructor(
    public text: string,
    /** A literal, or the name of a symbol, which may not be changed. */
    readonly constant = false,
  ) {}
}

/** A primitive, a closure or a continuation. */
export abstract class Procedure {
  abstract readonly name: string | undefined;
}

/** A value with no written form: the unspecified value, the end of a file, a port or a record. */
export class Opaque {
  constructor(readonly name: 'void' | 'eof' | 'port' | 'record') {}
}

export class Instance extends Opaque {
  /** `fields` is a list that starts with the record's type. */
  constructor(readonly fields: Datum) {
    super('record');
  }
}

export const VOID = new Opaque('void');
export const EOF = new Opaque('eof');

/** A symbol is a registered one, the empty list is `null`, and a vector is an array. */
export type Datum = SchemeNumber | boolean | symbol | null | Char | Str | Pair | Datum[] | Procedure | Opaque;

/** An error of the running program. */
export class SchemeError extends Error {}

export function listOf(items: readonly Datum[], tail: Datum = null): Datum {
  return items.reduceRight<Datum>((rest, item) => new Pair(item, rest), tail);
}

// What the table of primitives holds for each.
import { type Datum, Procedure } from '../data/datum.js';
import type { Io } from '../run/io.js';
import type { Heap, Values } from '../analysis/values.js';

export class Primitive extends Procedure {
  constructor(
    readonly name: string,
    /** How many arguments it takes. The machines check that. */
    readonly least: number,
    readonly most: number,
    /** Throws a `SchemeError` on a wrong argument. */
    readonly concrete: (args: readonly Datum[], io: Io) => Datum,
    /** Covers `concrete`, and is monotone in the arguments and the heap. No argument is empty. */
    readonly abstract: (args: readonly Values[], heap: Heap) => Values,
  ) {
    super();
  }
}

function control(name: string, least: number, most: number): Primitive {
  const byMachine = (): never => {
    throw new Error(`each machine carries out \`${name}\` itself`);
  };
  return new Primitive(name, least, most, byMachine, byMachine);
}

export const APPLY = control('apply', 2, Infinity);
export const CALL_CC = control('call-with-current-continuation', 1, 1);

/** The test of Wand's `(choose M N)`. A run takes `M`, and an analysis both. */
export const EITHER = new Primitive(
  'choose',
  0,
  0,
  () => true,
  (_, heap) => heap.all('false', 'true'),
);

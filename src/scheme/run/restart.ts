// Runs that start again on another machine, with no sign of it outside.
import { readSource } from '../../syntax/source.js';
import { reachable } from '../../term/collections.js';
import { runCompiled } from './compile.js';
import { type SchemeRun, runScheme } from './concrete.js';
import { type Datum, Pair } from '../data/datum.js';
import { type Io, timeOf } from './io.js';
import type { SchemeProgram } from '../syntax/syntax.js';
import { atomsOf, expressionsOf } from '../syntax/walk.js';

export type Outcome = SchemeRun | { readonly status: 'value'; readonly value: Datum };

const partsOf = (datum: Datum): Datum[] =>
  datum instanceof Pair ? [datum.car, datum.cdr] : Array.isArray(datum) ? [...datum] : [];

/** A run may change quoted pairs and vectors. The function that this gives puts them back. */
function savedLiterals({ body, lambdas }: SchemeProgram): () => void {
  const literals = [body, ...lambdas.map((lambda) => lambda.body)]
    .flatMap(expressionsOf)
    .flatMap(atomsOf)
    .flatMap((atom) => (atom.kind === 'literal' ? [atom.datum] : []));
  const saved = [...reachable(literals, partsOf)].map((datum) => ({ datum, parts: partsOf(datum) }));
  return () => {
    for (const { datum, parts } of saved) {
      if (datum instanceof Pair) [datum.car, datum.cdr] = parts;
      else if (Array.isArray(datum)) parts.forEach((part, i) => (datum[i] = part));
    }
  };
}

/** 64 KB of arguments: if the stack is nearly full, it overflows here and not halfway through a read or a write. */
const ROOM = Array<undefined>(8192).fill(undefined);
const needRoom = (): void => Reflect.apply(() => {}, undefined, ROOM);

/** Each call begins the run anew: its `Io` replays what was read, and drops what was already written. */
export function restarts(program: SchemeProgram, io: Io): () => Io {
  const restore = savedLiterals(program);
  const inputs: unknown[] = [];
  let written = 0;
  return () => {
    restore();
    let [reads, writes] = [0, 0];
    const replayed = <Input>(take: () => Input): Input => {
      if (reads === inputs.length) {
        needRoom();
        inputs.push(take());
      }
      return inputs[reads++] as Input;
    };
    return {
      read: () => replayed(() => io.read()),
      open: (name) => replayed(() => (io.open ? io.open(name) : readSource(name).text)),
      now: () => replayed(() => timeOf(io)),
      write(text) {
        if (++writes <= written) return;
        needRoom();
        io.write(text);
        written++;
      },
    };
  };
}

/** Ends as the CESK machine would with no limit on steps, but by compiled code where that can do it. */
export function runFast(program: SchemeProgram, restart: () => Io): Outcome {
  const value = runCompiled(program, restart());
  return value === undefined ? runScheme(program, { io: restart() }) : { status: 'value', value };
}

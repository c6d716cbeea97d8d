// The concrete CESK machine. Its stack is a list on the heap, and a tail call leaves it alone.
import { checkMemory } from '../../term/limits.js';
import type { Span } from '../../term/position.js';
import { type Code, type Slots, type Target, Box, Closure, UnsetVariable, prepare } from './code.js';
import { type Datum, Pair, Procedure, SchemeError, listOf } from '../data/datum.js';
import type { Io } from './io.js';
import { APPLY, CALL_CC, Primitive } from '../primitives/primitive.js';
import type { Binding, Call, SchemeProgram } from '../syntax/syntax.js';
import { writeDatum } from '../data/write.js';

export { Closure };

export interface Observer {
  /** At each binding and each assignment. */
  bound(binding: Binding, value: Datum): void;
  /** For the operator of each call, and for what `apply` and `call/cc` go on to call. */
  called(call: Call, callee: Procedure): void;
}

export interface RunOptions {
  readonly io: Io;
  readonly maxSteps?: number;
  readonly observer?: Observer;
}

export type SchemeRun = { readonly steps: number } & (
  | { readonly status: 'value'; readonly value: Datum }
  | { readonly status: 'error'; readonly message: string; readonly at: Span }
  | { readonly status: 'limit' }
);

/** A `let` that waits for its value. */
interface Frame {
  readonly code: Code;
  readonly slots: Slots;
  readonly below: Frame | undefined;
  /** Whether a continuation holds it. It may then be resumed again, so each return works on a copy of its slots. */
  captured: boolean;
}

export class Continuation extends Procedure {
  readonly name = undefined;

  constructor(readonly stack: Frame | undefined) {
    super();
  }
}

const STEPS_PER_LOOK = 256;
const SHOWN = 60;

function shown(datum: Datum): string {
  const text = writeDatum(datum);
  return text.length > SHOWN ? `${text.slice(0, SHOWN)}…` : text;
}

function wrongCount({ name }: Procedure, least: number, most: number, given: number): SchemeError {
  const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const noun = (most === Infinity ? least : most) === 1 ? 'argument' : 'arguments';
  return new SchemeError(`${name ? `\`${name}\`` : 'the procedure'} takes ${count} ${noun}, but was given ${given}`);
}

/** The arguments that `(apply f a … list)` gives to `f`. */
function spread(args: readonly Datum[]): Datum[] {
  const all = args.slice(1, -1);
  const seen = new Set<Pair>();
  let list = args[args.length - 1];
  for (; list instanceof Pair && !seen.has(list); list = list.cdr) {
    seen.add(list);
    all.push(list.car);
  }
  if (list !== null) throw new SchemeError('the last argument of `apply` must be a list');
  return all;
}

export function runScheme(program: SchemeProgram, { io, maxSteps = Infinity, observer }: RunOptions): SchemeRun {
  const bind = ({ binding, slot, boxed }: Target, slots: Slots, value: Datum): void => {
    slots[slot] = boxed ? new Box(value) : value;
    observer?.bound(binding, value);
  };
  const enter = (closure: Closure, args: readonly Datum[]): Slots => {
    const { lambda, unit, free } = closure;
    const count = lambda.params.length;
    if (lambda.rest ? args.length < count : args.length !== count)
      throw wrongCount(closure, count, lambda.rest ? Infinity : count, args.length);
    const slots: Slots = new Array(unit.slots.size + 1);
    slots[0] = free;
    for (let i = 0; i < count; i++) bind(unit.params[i], slots, args[i]);
    if (lambda.rest) bind(unit.params[count], slots, listOf(args.slice(count)));
    return slots;
  };

  const main = prepare(program);
  let { code } = main;
  let slots: Slots = new Array(main.slots.size + 1);
  let stack: Frame | undefined;
  let steps = 0;
  try {
    run: while (steps < maxSteps) {
      if (++steps % STEPS_PER_LOOK === 0) checkMemory('the run', STEPS_PER_LOOK);
      let value: Datum;
      switch (code.kind) {
        case 'let':
          stack = { code, slots, below: stack, captured: false };
          code = code.first;
          continue;
        case 'if':
          code = code.atom(slots) === false ? code.next : code.first;
          continue;
        case 'declare':
          for (const { slot } of code.targets) slots[slot] = new Box(undefined);
          code = code.next;
          continue;
        case 'set':
          code.box(slots).value = value = code.atom(slots);
          observer?.bound((code.exp as { binding: Binding }).binding, value);
          code = code.next;
          continue;
        case 'return':
          value = code.atom(slots);
          break;
        case 'call': {
          let callee = code.atom(slots);
          let args: Datum[] = new Array(code.args.length);
          for (let i = 0; i < args.length; i++) args[i] = code.args[i](slots);
          for (;;) {
            if (!(callee instanceof Procedure)) throw new SchemeError(`${shown(callee)} is not a procedure`);
            observer?.called(code.exp as Call, callee);
            if (callee instanceof Closure) {
              slots = enter(callee, args);
              code = callee.unit.code;
              continue run;
            }
            if (!(callee instanceof Primitive)) {
              if (args.length !== 1)
                throw new SchemeError(`a continuation takes 1 argument, but was given ${args.length}`);
              [stack, value] = [(callee as Continuation).stack, args[0]];
              break;
            }
            if (args.length < callee.least || args.length > callee.most)
              throw wrongCount(callee, callee.least, callee.most, args.length);
            if (callee !== APPLY && callee !== CALL_CC) {
              value = callee.concrete(args, io);
              break;
            }
            // `apply` can be made to apply itself for ever.
            if (steps >= maxSteps) break run;
            steps++;
            if (callee === CALL_CC && stack) stack.captured = true;
            [callee, args] = [args[0], callee === APPLY ? spread(args) : [new Continuation(stack)]];
          }
        }
      }
      if (!stack) return { status: 'value', value, steps };
      const frame: Frame = stack;
      stack = frame.below;
      slots = frame.captured ? frame.slots.slice() : frame.slots;
      if (frame.captured && stack) stack.captured = true;
      bind(frame.code.targets[0], slots, value);
      code = frame.code.next;
    }
    return { status: 'limit', steps };
  } catch (error) {
    if (!(error instanceof SchemeError)) throw error;
    return {
      status: 'error',
      message: error.message,
      at: error instanceof UnsetVariable ? error.at : code.exp.at,
      steps,
    };
  }
}

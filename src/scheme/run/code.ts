// Prepares a program for the concrete machine: each variable gets a slot, and each atom a function that reads it.
// A closure copies its free variables, so a variable that is ever set lives in a box.
import { obtain } from '../../term/collections.js';
import type { Span } from '../../term/position.js';
import { type Datum, Procedure, SchemeError } from '../data/datum.js';
import type { Atom, Binding, Exp, Lambda, SchemeProgram } from '../syntax/syntax.js';
import { assignedVariables } from '../syntax/walk.js';

export class Box {
  constructor(public value: Datum | undefined) {}
}

/** The variables of one activation. Slot 0 holds those that its closure copied. */
export type Slots = unknown[];
type Read<Result = Datum> = (slots: Slots) => Result;

export class Closure extends Procedure {
  constructor(
    readonly lambda: Lambda,
    readonly unit: Unit,
    readonly free: Slots,
  ) {
    super();
  }

  get name(): string | undefined {
    return this.lambda.name;
  }
}

export class UnsetVariable extends SchemeError {
  constructor(
    { name }: Binding,
    readonly at: Span,
  ) {
    super(`\`${name}\` is used before its definition has given it a value`);
  }
}

export interface Target {
  readonly binding: Binding;
  readonly slot: number;
  readonly boxed: boolean;
}

/** One class for every kind of expression keeps the machine's loop monomorphic. A kind fills only what it needs. */
export class Code {
  readonly kind: Exp['kind'];
  /** The operator, the test, or the value to return or assign. */
  atom!: Read;
  args!: readonly Read[];
  /** What a `let` waits for, or the first arm of an `if`. */
  first!: Code;
  /** The body, or the second arm. */
  next!: Code;
  targets!: readonly Target[];
  box!: Read<Box>;

  constructor(readonly exp: Exp) {
    this.kind = exp.kind;
  }
}

/** The body of a lambda, or of the program. */
export class Unit {
  code!: Code;
  params: readonly Target[] = [];
  readonly slots = new Map<Binding, number>();
  readonly free = new Map<Binding, number>();
  /** How the enclosing unit reads each free variable. */
  readonly captures: Read<unknown>[] = [];

  constructor(
    readonly depth: number,
    readonly parent?: Unit,
  ) {}
}

function slotOf({ slots }: Unit, binding: Binding): number {
  return obtain(slots, binding, () => slots.size + 1);
}

/** Reads the variable's box if it has one, and else its value. */
function locate(binding: Binding, unit: Unit): Read<unknown> {
  const between: Unit[] = [];
  let holder = unit;
  for (; holder.depth > binding.depth && !holder.free.has(binding); holder = holder.parent as Unit)
    between.push(holder);
  const reader = (from: Unit): Read<unknown> => {
    const index = from.free.get(binding) ?? slotOf(from, binding);
    return from.free.has(binding) ? (slots) => (slots[0] as Slots)[index] : (slots) => slots[index];
  };
  for (const inner of between.reverse()) inner.free.set(binding, inner.captures.push(reader(inner.parent as Unit)) - 1);
  return reader(unit);
}

/** For one run, since it holds the top-level variables. */
export function prepare(program: SchemeProgram): Unit {
  const boxed = new Set(assignedVariables(program));
  // The outermost `declare` runs once, so no closure need copy its variables.
  const { body } = program;
  const globals = new Map((body.kind === 'declare' ? body.bindings : []).map((each) => [each, new Box(undefined)]));
  const pending: [Code, Unit][] = [];

  const later = (exp: Exp, unit: Unit): Code => {
    const code = new Code(exp);
    pending.push([code, unit]);
    return code;
  };
  const target = (binding: Binding, unit: Unit): Target => ({
    binding,
    slot: slotOf(unit, binding),
    boxed: boxed.has(binding),
  });
  const boxOf = (binding: Binding, unit: Unit): Read<Box> => {
    const global = globals.get(binding);
    return global ? () => global : (locate(binding, unit) as Read<Box>);
  };
  const closing = (lambda: Lambda, outer: Unit): Read => {
    const unit = new Unit(lambda.depth, outer);
    unit.params = [...lambda.params, ...(lambda.rest ? [lambda.rest] : [])].map((param) => target(param, unit));
    unit.code = later(lambda.body, unit);
    return (slots) =>
      new Closure(
        lambda,
        unit,
        unit.captures.map((read) => read(slots)),
      );
  };
  const reading = (atom: Atom, unit: Unit): Read => {
    if (atom.kind === 'lambda') return closing(atom, unit);
    if (atom.kind !== 'variable') {
      const value = atom.kind === 'literal' ? atom.datum : atom.primitive;
      return () => value;
    }
    if (!boxed.has(atom.binding)) return locate(atom.binding, unit) as Read;
    const box = boxOf(atom.binding, unit);
    return (slots) => {
      const { value } = box(slots);
      if (value === undefined) throw new UnsetVariable(atom.binding, atom.at);
      return value;
    };
  };

  const main = new Unit(0);
  main.code = later(body.kind === 'declare' ? body.body : body, main);
  for (let task; (task = pending.pop());) {
    const [code, unit] = task;
    const { exp } = code;
    if ('body' in exp) code.next = later(exp.body, unit);
    switch (exp.kind) {
      case 'return':
        code.atom = reading(exp.atom, unit);
        break;
      case 'call':
        code.atom = reading(exp.callee, unit);
        code.args = exp.args.map((arg) => reading(arg, unit));
        break;
      case 'if':
        code.atom = reading(exp.test, unit);
        [code.first, code.next] = [later(exp.then, unit), later(exp.else, unit)];
        break;
      case 'let':
        code.first = later(exp.bound, unit);
        code.targets = [target(exp.binding, unit)];
        break;
      case 'set':
        code.atom = reading(exp.value, unit);
        code.box = boxOf(exp.binding, unit);
        break;
      case 'declare':
        code.targets = exp.bindings.map((binding) => target(binding, unit));
    }
  }
  return main;
}

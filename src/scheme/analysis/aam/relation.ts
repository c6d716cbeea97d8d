// The one transition relation of the abstract CESK machine. A `Machine` says how stores and stacks are kept.
// Section numbers are those of "Optimizing Abstract Abstract Machines".
import { obtain } from '../../../term/collections.js';
import { InputError } from '../../../term/errors.js';
import { type Arguments, lengthsOf, parametersOf, proceduresIn, resultOf, spread } from '../arguments.js';
import type { Made, Store } from '../domain.js';
import { APPLY, CALL_CC } from '../../primitives/primitive.js';
import type { Atom, Binding, Call, Exp, Lambda, Let, SchemeProgram } from '../../syntax/syntax.js';
import { type Address, type Heap, type Value, type Values, may, mayNot } from '../values.js';
import { type Closure, type Continuation, type Frame, type Point, type Space, type State, HALT } from './states.js';

export interface Machine extends Store {
  /** One of several things that a step may do. The others need not see its writes. */
  branch(run: () => void): void;
  go(to: State, action?: 'push' | 'pop', frame?: Frame): void;
  /** The frames that may be on top of the stack. A machine without it keeps its continuations in the store. */
  tops?(): Iterable<Frame>;
  /** Told what a step does, for the analyses that are built on the states. */
  note?(what: 'makes' | 'calls', lambda: Lambda): void;
  note?(what: 'reads' | 'writes', resource: Binding | Address): void;
}

/** `eager` forks on each value of a variable; `lazy` waits until it must (§5.3); `compiled` is that, staged (§5.4). */
export type Strategy = 'eager' | 'lazy' | 'compiled';

/** Runs one expression in the environment of a point, and gives the expression that follows at once, if one does. */
type Code = (point: Point) => Exp | undefined;
type Operand = (point: Point) => Values;

const callAt = ({ exp }: Point): Call => (exp.kind === 'let' ? exp.bound : exp) as Call;

export class Relation {
  readonly callees = new Map<Call, Set<Value>>();
  private readonly compiled: Code[] = [];
  private readonly none: Values;

  constructor(
    private readonly program: SchemeProgram,
    private readonly space: Space,
    private readonly machine: Machine,
    private readonly strategy: Strategy,
  ) {
    this.none = space.domain.sets.none;
  }

  /** The first state. It writes to the store, as a step does. */
  start(): Point {
    const { space, machine } = this;
    const point = space.start(this.program.body);
    if (!machine.tops) machine.write(space.continuations(point), space.domain.sets.one(space.bottom));
    return point;
  }

  step(state: State): void {
    if (state.kind === 'evaluate') this.evaluate(state);
    else if (state.kind === 'return')
      this.resumeAll(state.point, 'items' in state.result ? state.result : this.machine.read(state.result));
    else if (state.kind === 'pass') {
      this.machine.write(this.space.operand(state.point, state.index), state.values);
      this.fork(state.point, state.index + 1);
    } else if (state.kind === 'apply') {
      const { point, callee } = state;
      const call = callAt(point);
      const known = call.args.map((arg, i) =>
        this.strategy === 'eager' ? this.machine.read(this.space.operand(point, i)) : this.operand(arg)(point),
      );
      if (!known.includes(this.none))
        this.apply(point, call, point.exp.kind === 'let' ? point.exp : undefined, callee, { known });
    }
  }

  /** A state for each value of the operand `index`, or after the last one, for each callee. */
  private fork(point: Point, index: number): undefined {
    const { machine, space } = this;
    const call = callAt(point);
    const values = this.operand(call.args[index] ?? call.callee)(point);
    if (index === call.args.length)
      for (const callee of proceduresIn(values))
        machine.go(space.variant(point, callee, { kind: 'apply', point, callee }));
    else
      for (const value of values.items)
        machine.go(
          space.variant(point, `${index} ${value.id}`, {
            kind: 'pass',
            point,
            index,
            values: space.domain.sets.one(value),
          }),
        );
  }

  private evaluate(point: Point): void {
    if (this.strategy !== 'compiled') {
      const next = this.translate(point.exp)(point);
      return next && this.go(next, point);
    }
    // Each expression is translated once, and a run of them that cannot fork is one step.
    for (let exp: Exp | undefined = point.exp; exp;) exp = (this.compiled[exp.id] ??= this.translate(exp))(point);
  }

  private go(exp: Exp, { environment, entry }: Point): undefined {
    this.machine.go(this.space.point(exp, environment, entry));
  }

  private translate(exp: Exp): Code {
    const { machine, space, none } = this;
    switch (exp.kind) {
      case 'declare':
        return () => exp.body;
      case 'set':
        return this.binding(exp, this.operand(exp.value));
      case 'call':
        return this.calling(exp, undefined);
      case 'return': {
        const { atom } = exp;
        const operand = this.operand(atom);
        if (this.strategy !== 'lazy' || atom.kind !== 'variable') return (point) => this.give(point, operand(point));
        return (point) => this.returning(point, space.variable(atom.binding, point.environment));
      }
      case 'if': {
        const test = this.operand(exp.test);
        return (point) => {
          const values = test(point);
          if (mayNot(values, 'false')) this.go(exp.then, point);
          return may(values, 'false') ? this.go(exp.else, point) : undefined;
        };
      }
      case 'let': {
        const { bound } = exp;
        if (bound.kind === 'return') return this.binding(exp, this.operand(bound.atom));
        if (bound.kind !== 'call')
          return (point) => this.enter(point, exp, space.point(bound, point.environment, undefined));
        const { callee } = bound;
        if (callee.kind !== 'primitive' || callee.primitive === APPLY || callee.primitive === CALL_CC)
          return this.calling(bound, exp);
        const operands = bound.args.map((arg) => this.operand(arg));
        const [value] = space.domain.primitive(callee.primitive).items;
        return this.binding(exp, (point) => {
          const known = operands.map((operand) => operand(point));
          if (known.includes(none)) return none;
          this.record(bound, value);
          return resultOf(callee.primitive, { known }, this.heap(bound, point, machine));
        });
      }
    }
  }

  private operand(atom: Atom): Operand {
    const { machine, space } = this;
    switch (atom.kind) {
      case 'primitive': {
        const values = space.domain.primitive(atom.primitive);
        return () => values;
      }
      case 'literal':
        return () => space.domain.literal(atom.datum, atom.id, machine, atom.at);
      case 'variable':
        return ({ environment }) => {
          machine.note?.('reads', atom.binding);
          return machine.read(space.variable(atom.binding, environment));
        };
      case 'lambda':
        return ({ environment }) => {
          machine.note?.('makes', atom);
          return space.closure(atom, environment);
        };
    }
  }

  private binding({ kind, binding, body }: Extract<Exp, { kind: 'let' | 'set' }>, operand: Operand): Code {
    return (point) => {
      const values = operand(point);
      if (values === this.none) return undefined;
      if (kind === 'set') this.machine.note?.('writes', binding);
      this.machine.write(this.space.variable(binding, point.environment), values);
      return body;
    };
  }

  /** A tail call, unless a `let` is `waiting` for it. */
  private calling(call: Call, waiting: Let | undefined): Code {
    if (this.strategy !== 'compiled')
      return (point) => this.fork(point, this.strategy === 'eager' ? 0 : call.args.length);
    const [operator, ...operands] = [call.callee, ...call.args].map((atom) => this.operand(atom));
    return (point) => {
      const callees = proceduresIn(operator(point));
      const args = { known: operands.map((operand) => operand(point)) };
      if (args.known.includes(this.none)) return undefined;
      for (const callee of callees) this.machine.branch(() => this.apply(point, call, waiting, callee, args));
      return undefined;
    };
  }

  /** `seen` is what `apply` and `call/cc` have passed on so far, since they may be given themselves. */
  private apply(
    point: Point,
    call: Call,
    waiting: Let | undefined,
    callee: Made,
    args: Arguments,
    seen?: Set<string>,
  ): void {
    const { machine, space, none } = this;
    const heap = this.heap(call, point, machine);
    this.record(call, callee);
    const { lambda, primitive } = callee;
    if (lambda) {
      const values = parametersOf(lambda, args, heap);
      if (!values) return;
      machine.note?.('calls', lambda);
      const target = space.entered(call, callee as Closure, point.environment);
      values.forEach((each, i) =>
        machine.write(space.variable(lambda.params[i] ?? lambda.rest, target.environment), each),
      );
      return this.enter(point, waiting, target);
    }
    if (!primitive) {
      for (const [values] of lengthsOf(args, 1, 1)) this.give((callee as Continuation).entry, values);
      return;
    }
    if (primitive !== APPLY && primitive !== CALL_CC) {
      const values = resultOf(primitive, args, heap);
      if (!waiting) return this.give(point, values);
      if (values === none) return;
      machine.write(space.variable(waiting.binding, point.environment), values);
      return this.go(waiting.body, point);
    }
    const passed = primitive === APPLY ? spread(args, heap) : this.capture(point, call, waiting, args);
    const key = [passed.callees, passed.args.more, ...passed.args.known].map((values) => values?.id).join();
    if (seen?.has(key)) return;
    const since = (seen ?? new Set<string>()).add(key);
    for (const inner of proceduresIn(passed.callees))
      machine.branch(() => this.apply(point, call, waiting, inner, passed.args, since));
  }

  private capture(point: Point, call: Call, waiting: Let | undefined, args: Arguments): ReturnType<typeof spread> {
    const { space } = this;
    if (this.machine.tops) {
      const place = { ...call.at, source: this.program.source };
      throw new InputError('the pushdown analysis does not handle `call/cc`; use --analysis kcfa', place);
    }
    const entry = waiting ? space.point(call, point.environment, undefined) : point;
    if (waiting) this.machine.write(space.continuations(entry), space.domain.sets.one(this.frame(point, waiting)));
    return { callees: lengthsOf(args, 1, 1).at(0)?.[0] ?? this.none, args: { known: [space.continuation(entry)] } };
  }

  private frame({ environment, entry }: Point, waiting: Let): Frame {
    return this.space.frame(this.space.point(waiting, environment, entry));
  }

  private enter(point: Point, waiting: Let | undefined, target: Point): undefined {
    const { machine, space } = this;
    const frame = waiting && this.frame(point, waiting);
    if (!machine.tops) {
      const frames = frame ? space.domain.sets.one(frame) : machine.read(space.continuations(point));
      machine.write(space.continuations(target), frames);
    }
    machine.go(target, frame && 'push', frame);
  }

  private give(point: Point, values: Values): undefined {
    if (this.strategy === 'compiled') this.resumeAll(point, values);
    else if (this.strategy === 'lazy') this.returning(point, values);
    else for (const value of values.items) this.returning(point, this.space.domain.sets.one(value));
  }

  private returning({ entry: point }: Point, result: Values | Address): undefined {
    if (result !== this.none) this.machine.go(this.space.variant(point, result, { kind: 'return', point, result }));
  }

  private resumeAll(from: Point, values: Values): void {
    const { machine, space } = this;
    if (values === this.none) return;
    for (const frame of machine.tops?.() ?? (machine.read(space.continuations(from)).items as Frame[])) {
      const { point } = frame;
      machine.branch(() => {
        machine.write(point ? space.variable(point.exp.binding, point.environment) : space.result, values);
        machine.go(point ? space.point(point.exp.body, point.environment, point.entry) : HALT, 'pop', frame);
      });
    }
  }

  private record(call: Call, callee: Value): void {
    obtain(this.callees, call, () => new Set()).add(callee);
  }

  private heap(call: Call, { environment: { context } }: Point, machine: Machine): Heap {
    return obtain(context.heaps, call, () => {
      const { domain } = this.space;
      const noting: Store = {
        read: (address) => (machine.note?.('reads', address), machine.read(address)),
        write: (address, values) => {
          // Filling what the call itself makes changes nothing that was there before.
          if (domain.sites.get(address) !== call.at) machine.note?.('writes', address);
          machine.write(address, values);
        },
      };
      return domain.heapAt(`${call.id} ${context.name}`, machine.note ? noting : machine, call.at);
    });
  }
}

// From the core forms to A-normal form (Flanagan and others, 1993), with operands evaluated from left to right.
import { checkMemory } from '../../term/limits.js';
import type { Source, Span } from '../../term/position.js';
import { type Core, type CoreLambda, type Step, type Variable, MAX_NESTING, temporary, tooDeep } from './core.js';
import type { Atom, Binding, Call, Exp, Lambda, SchemeProgram } from './syntax.js';

/** Expressions with a hole for what follows them, outermost first. A list, since there may be very many. */
type Prefix = ((rest: Exp) => Exp)[];

function isAtomic({ kind }: Core): boolean {
  return kind !== 'call' && kind !== 'if' && kind !== 'block';
}

function inTextOrder({ at: a }: { at: Span }, { at: b }: { at: Span }): number {
  return a.line - b.line || a.column - b.column;
}

class Normaliser {
  readonly bindings = new Map<Variable, Binding>();
  readonly calls: Call[] = [];
  readonly lambdas: Lambda[] = [];
  private ids = 0;
  private depth = 0;
  private nesting = 0;

  constructor(private readonly source: Source) {}

  expression(start: Core): Exp {
    if (++this.nesting > MAX_NESTING) throw tooDeep(this.source, start.at);
    const prefix: Prefix = [];
    let core = this.opened(start, prefix);
    // A long `cond`, `or` or `and` is a chain of tests, which this loop follows.
    while (core.kind === 'if') {
      const node = { kind: 'if', id: this.ids++, at: core.at, test: this.atom(core.test, prefix) } as const;
      const intoThen = isAtomic(core.else);
      const other = this.expression(intoThen ? core.else : core.then);
      prefix.push((rest) => (intoThen ? { ...node, then: rest, else: other } : { ...node, then: other, else: rest }));
      core = this.opened(intoThen ? core.then : core.else, prefix);
    }
    const last = this.computation(core, prefix);
    this.nesting--;
    return prefix.reduceRight((rest, around) => around(rest), last);
  }

  private binding(variable: Variable): Binding {
    checkMemory('reading the program');
    const binding = { id: this.bindings.size, name: variable.name, at: variable.at, depth: this.depth };
    this.bindings.set(variable, binding);
    return binding;
  }

  /** Moves the steps of blocks to `prefix`. Each variable is distinct, so its scope may grow. */
  private opened(core: Core, prefix: Prefix): Core {
    for (; core.kind === 'block'; core = core.result) for (const step of core.steps) this.step(step, prefix);
    return core;
  }

  private step(step: Step, prefix: Prefix): void {
    const { at } = step;
    if (step.kind === 'effect') {
      const value = this.opened(step.value, prefix);
      if (value.kind !== 'literal') this.bind(temporary('_'), value, at, prefix);
    } else if (step.kind === 'declare') {
      const [id, bindings] = [this.ids++, step.variables.map((variable) => this.binding(variable))];
      prefix.push((body) => ({ kind: 'declare', id, at, bindings, body }));
    } else if (step.kind === 'set') {
      const value = this.atom(step.value, prefix);
      const [id, binding] = [this.ids++, this.bindings.get(step.variable) as Binding];
      prefix.push((body) => ({ kind: 'set', id, at, binding, value, body }));
    } else {
      // If a continuation comes back into a later value, an assigned variable must be made anew.
      const last = step.values.findLastIndex((value) => !isAtomic(value));
      const holders = step.variables.map((variable, i) => (variable.assigned && i < last ? temporary() : variable));
      holders.forEach((holder, i) => this.bind(holder, step.values[i], at, prefix));
      step.variables.forEach((variable, i) => {
        if (variable !== holders[i]) this.bind(variable, { kind: 'variable', variable: holders[i], at }, at, prefix);
      });
    }
  }

  private bind(variable: Variable, value: Core, at: Span, prefix: Prefix): Binding {
    const bound = this.computation(this.opened(value, prefix), prefix);
    const [id, binding] = [this.ids++, this.binding(variable)];
    prefix.push((body) => ({ kind: 'let', id, at, binding, bound, body }));
    return binding;
  }

  /** A `return`, a `call` or an `if`, for anything but a block. */
  private computation(core: Core, prefix: Prefix): Exp {
    const { at } = core;
    if (core.kind === 'if') {
      const test = this.atom(core.test, prefix);
      return {
        kind: 'if',
        id: this.ids++,
        at,
        test,
        then: this.expression(core.then),
        else: this.expression(core.else),
      };
    }
    if (core.kind !== 'call') return { kind: 'return', id: this.ids++, at, atom: this.atom(core, prefix) };
    const parts = [core.callee, ...core.args];
    const last = parts.findLastIndex((part) => !isAtomic(part));
    const atoms: Atom[] = [];
    for (let i = 0; i < parts.length; i++) atoms.push(this.atom(parts[i], prefix, i < last));
    const call: Call = {
      kind: 'call',
      id: this.ids++,
      at,
      callee: atoms[0],
      args: atoms.slice(1),
      written: core.written,
    };
    this.calls.push(call);
    return call;
  }

  /** If effects come between here and its use, an assigned variable is read now. */
  private atom(operand: Core, prefix: Prefix, beforeEffects = false): Atom {
    const core = this.opened(operand, prefix);
    const { at } = core;
    if (core.kind === 'literal') return { kind: 'literal', id: this.ids++, datum: core.datum, at };
    if (core.kind === 'primitive') return { kind: 'primitive', primitive: core.primitive, at };
    if (core.kind === 'lambda') return this.lambda(core);
    if (core.kind === 'variable' && !(beforeEffects && core.variable.assigned))
      return { kind: 'variable', binding: this.bindings.get(core.variable) as Binding, at };
    return { kind: 'variable', binding: this.bind(temporary(), core, at, prefix), at };
  }

  private lambda(core: CoreLambda): Lambda {
    const { at, name, library } = core;
    const [id, depth] = [this.ids++, ++this.depth];
    const params = core.params.map((param) => this.binding(param));
    const rest = core.rest && this.binding(core.rest);
    const lambda: Lambda = {
      kind: 'lambda',
      id,
      params,
      rest,
      body: this.expression(core.body),
      depth,
      at,
      name,
      library,
    };
    this.depth--;
    this.lambdas.push(lambda);
    return lambda;
  }
}

export function normalise(source: Source, core: Core): SchemeProgram {
  const normaliser = new Normaliser(source);
  const body = normaliser.expression(core);
  const { bindings, calls, lambdas } = normaliser;
  return {
    source,
    body,
    bindings: [...bindings.values()],
    calls: calls.sort(inTextOrder),
    lambdas: lambdas.sort(inTextOrder),
  };
}

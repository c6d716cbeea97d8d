// The abstract machine's states, less their stores. Each is made once, so they compare by identity.
import { obtain } from '../../../term/collections.js';
import type { Domain, Made } from '../domain.js';
import type { Binding, Call, Exp, Lambda, Let } from '../../syntax/syntax.js';
import { type Address, type Heap, type Value, type Values, KINDS } from '../values.js';

/** What tells the bindings of one variable apart: call sites, the latest first. */
export class Context {
  readonly variables = new Map<Binding, Address>();
  readonly heaps = new Map<Call, Heap>();

  constructor(
    readonly sites: readonly Call[],
    readonly name: string,
  ) {}
}

/** The context in which each enclosing lambda was entered, by depth. It gives each variable in scope its address. */
export class Environment {
  readonly context: Context;
  readonly points = new Map<Exp, Point>();
  readonly closures = new Map<Lambda, Values>();
  private readonly inner = new Map<Context, Environment>();

  constructor(readonly contexts: readonly Context[]) {
    this.context = contexts[contexts.length - 1];
  }

  extended(context: Context): Environment {
    return obtain(this.inner, context, () => new Environment([...this.contexts, context]));
  }
}

export interface Closure extends Made {
  readonly lambda: Lambda;
  readonly environment: Environment;
}

export interface Continuation extends Made {
  readonly entry: Point;
}

/** A `let` that waits for a value, or with no `point`, the end of the program. */
export interface Frame extends Value {
  readonly point: Point<Let> | undefined;
}

/** About to evaluate an expression. */
export class Point<Kind extends Exp = Exp> {
  readonly kind = 'evaluate';
  /** The start of the body, or of the `let`'s bound expression, in whose tail position this is. */
  readonly entry: Point;
  /** Of an entry: where a finite-state machine keeps the frames that wait for it. */
  continuations: Address | undefined;
  frame: Frame | undefined;
  /** Of a call: where an eager machine puts its operands. */
  operands: Address[] | undefined;
  /** The other kinds of state that begin here. */
  variants: Map<unknown, State> | undefined;

  constructor(
    readonly exp: Kind,
    readonly environment: Environment,
    entry: Point | undefined,
  ) {
    this.entry = entry ?? this;
  }
}

export type State =
  | Point
  /** About to return a value, or one that is yet to be chosen from an address (§5.3). */
  | { readonly kind: 'return'; readonly point: Point; readonly result: Values | Address }
  /** About to put one value of an operand in the store, where the call will find it (§4.3). */
  | { readonly kind: 'pass'; readonly point: Point; readonly index: number; readonly values: Values }
  | { readonly kind: 'apply'; readonly point: Point; readonly callee: Value }
  | typeof HALT;

export const HALT = { kind: 'halt' } as const;

/** Chooses the context of a callee's variables. Any choice is sound. */
export type Allocator = (call: Call, callee: Closure, caller: Context) => readonly Call[];

export function lastCalls(k: number): Allocator {
  return (call, _, { sites }) => (k === 0 ? sites : [call, ...sites].slice(0, k));
}

/** Only a `let`-bound function gets a context for each of its uses, as its type would in ML. */
export const splitting: Allocator = (call, { lambda, environment }) =>
  lambda.name === undefined ? environment.context.sites : [call];

export class Space {
  readonly contexts = new Map<string, Context>();
  readonly bottom: Frame;
  readonly result: Address;

  constructor(
    readonly domain: Domain,
    private readonly allocate: Allocator,
  ) {
    this.bottom = domain.value({ kind: 'frame', mask: 0, point: undefined });
    this.result = domain.address();
  }

  start(body: Exp): Point {
    return this.point(body, new Environment([this.context([])]), undefined);
  }

  /** With no `entry`, the point is one itself. */
  point<Kind extends Exp>(exp: Kind, environment: Environment, entry: Point | undefined): Point<Kind> {
    let point = environment.points.get(exp);
    if (!point) environment.points.set(exp, (point = new Point(exp, environment, entry)));
    return point as Point<Kind>;
  }

  variant(point: Point, key: unknown, state: State): State {
    return obtain((point.variants ??= new Map()), key, () => state);
  }

  entered(call: Call, callee: Closure, { context }: Environment): Point {
    const sites = this.allocate(call, callee, context);
    const environment = callee.environment.extended(sites === context.sites ? context : this.context(sites));
    return this.point(callee.lambda.body, environment, undefined);
  }

  variable(binding: Binding, { contexts }: Environment): Address {
    const { variables } = contexts[binding.depth];
    let address = variables.get(binding);
    if (!address) variables.set(binding, (address = this.domain.address()));
    return address;
  }

  continuations({ entry }: Point): Address {
    return (entry.continuations ??= this.domain.address());
  }

  operand(point: Point, index: number): Address {
    return ((point.operands ??= [])[index] ??= this.domain.address());
  }

  frame(point: Point<Let>): Frame {
    return (point.frame ??= this.domain.value({ kind: 'frame', mask: 0, point }));
  }

  closure(lambda: Lambda, environment: Environment): Values {
    return obtain(environment.closures, lambda, () => this.procedure({ lambda, environment, at: lambda.at }));
  }

  continuation({ entry }: Point): Values {
    return obtain(this.captured, entry, () => this.procedure({ entry, at: entry.exp.at }));
  }

  private readonly captured = new Map<Point, Values>();

  private procedure(fields: Omit<Closure, keyof Value> | Omit<Continuation, keyof Value>): Values {
    return this.domain.sets.one(this.domain.value({ kind: 'procedure', mask: KINDS.procedure, ...fields }));
  }

  private context(sites: readonly Call[]): Context {
    const name = sites.map(({ id }) => id).join();
    return obtain(this.contexts, name, () => new Context(sites, name));
  }
}

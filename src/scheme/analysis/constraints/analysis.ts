// Wand's analysis ("Notes on Control Flow Analysis"): a flow variable for each expression and each variable in each
// state of an automaton, and the least solution of the inclusions between them. No machine runs, so `if` is `choose`.
import { obtain } from '../../../term/collections.js';
import { InputError } from '../../../term/errors.js';
import { watchedStore } from '../aam/rungs.js';
import { Solver, countState } from '../../../analysis/flow/engine/fixpoint.js';
import { parametersOf, proceduresIn, resultOf } from '../arguments.js';
import { type Made, Domain } from '../domain.js';
import type { Flow } from '../flow.js';
import { APPLY, CALL_CC } from '../../primitives/primitive.js';
import type { Atom, Binding, Call, Exp, Lambda, SchemeProgram } from '../../syntax/syntax.js';
import { type Address, type Value, type Values, KINDS } from '../values.js';
import { assignedVariables, expressionsOf, freeVariables } from '../../syntax/walk.js';

/** `δ`, from the first state `''`. It must have finitely many states. */
export type Automaton = (state: string, call: Call) => string;

/** 0CFA has one state, and 1CFA one for each call site. */
export function lastSites(k: number): Automaton {
  return (state, { id }) => [id, ...(state ? state.split(' ') : [])].slice(0, k).join(' ');
}

/** `(λx.P)[A]`, where `A` gives the flow variables of the state in which it was closed. */
interface ClosureType extends Made {
  readonly lambda: Lambda;
  readonly state: string;
}

class Constraints {
  readonly domain = new Domain();
  readonly solver = new Solver();
  readonly callees = new Map<Call, Set<Value>>();
  readonly flows = new Map<Exp | Binding, Map<string, Address>>();
  count = 0;
  private readonly store = watchedStore(this.domain, this.solver);
  private readonly closures = new Map<string, Values>();
  private readonly generated = new Set<Address>();
  private readonly free = new Map<Lambda, Binding[]>();
  /** A closure copies its variables into each state, which would lose a later assignment. So these have one flow variable. */
  private readonly shared: ReadonlySet<Exp | Binding>;

  constructor(
    private readonly program: SchemeProgram,
    private readonly automaton: Automaton,
  ) {
    this.shared = new Set(assignedVariables(program));
  }

  /** `φ` of an expression or a variable. */
  flow(of: Exp | Binding, state: string): Address {
    const family = obtain(this.flows, of, () => new Map<string, Address>());
    return obtain(family, this.shared.has(of) ? '' : state, () => (countState(++this.count), this.domain.address()));
  }

  /** Adds the constraints of a body in a state, once, and gives its flow variable. */
  generate(body: Exp, state: string): Address {
    const result = this.flow(body, state);
    if (this.generated.has(result)) return result;
    this.generated.add(result);
    for (const exp of expressionsOf(body).reverse()) this.solver.spawn(() => this.satisfy(exp, state));
    return result;
  }

  private satisfy(exp: Exp, state: string): void {
    const { read, write } = this.store;
    const include = (from: Exp, to: Exp | Binding): void => write(this.flow(to, state), read(this.flow(from, state)));
    if (exp.kind === 'return') write(this.flow(exp, state), this.valuesOf(exp.atom, state));
    if (exp.kind === 'set') write(this.flow(exp.binding, state), this.valuesOf(exp.value, state));
    if (exp.kind === 'let') include(exp.bound, exp.binding);
    for (const tail of exp.kind === 'if' ? [exp.then, exp.else] : 'body' in exp ? [exp.body] : []) include(tail, exp);
    if (exp.kind === 'call')
      for (const callee of proceduresIn(this.valuesOf(exp.callee, state))) this.apply(exp, callee, state);
  }

  /** If `λx.P ∈ φ(M)`, then `φ(N) ⊆ φ(x)` and `φ(P) ⊆ φ(M N)`, with `x` and `P` in the state `δ(q, c)`. */
  private apply(call: Call, callee: Made, state: string): void {
    const { domain, store } = this;
    const args = { known: call.args.map((arg) => this.valuesOf(arg, state)) };
    if (args.known.includes(domain.sets.none)) return;
    obtain(this.callees, call, () => new Set()).add(callee);
    const heap = domain.heapAt(`${call.id} ${state}`, store, call.at);
    const { primitive } = callee;
    if (primitive === APPLY || primitive === CALL_CC) {
      const place = { ...call.at, source: this.program.source };
      throw new InputError(
        `the constraints do not handle \`${primitive === APPLY ? 'apply' : 'call/cc'}\`; use --analysis kcfa`,
        place,
      );
    }
    if (primitive) return store.write(this.flow(call, state), resultOf(primitive, args, heap));
    const { lambda, state: closed } = callee as ClosureType;
    const values = parametersOf(lambda, args, heap);
    if (!values) return;
    const inner = this.automaton(state, call);
    values.forEach((each, i) => store.write(this.flow(lambda.params[i] ?? lambda.rest, inner), each));
    for (const free of inner === closed ? [] : obtain(this.free, lambda, () => freeVariables(lambda)))
      store.write(this.flow(free, inner), store.read(this.flow(free, closed)));
    store.write(this.flow(call, state), store.read(this.generate(lambda.body, inner)));
  }

  private valuesOf(atom: Atom, state: string): Values {
    const { domain, store } = this;
    if (atom.kind === 'variable') return store.read(this.flow(atom.binding, state));
    if (atom.kind === 'literal') return domain.literal(atom.datum, atom.id, store, atom.at);
    if (atom.kind === 'primitive') return domain.primitive(atom.primitive);
    const type = { kind: 'procedure', mask: KINDS.procedure, lambda: atom, state, at: atom.at } as const;
    return obtain(this.closures, `${atom.id} ${state}`, () => domain.sets.one(domain.value(type)));
  }
}

export function solveConstraints(program: SchemeProgram, automaton: Automaton): Flow {
  const constraints = new Constraints(program, automaton);
  const result = constraints.generate(program.body, '');
  constraints.solver.solve();
  const { domain, flows, callees, count } = constraints;
  const held = (binding: Binding): Values =>
    domain.sets.unionOf([...(flows.get(binding)?.values() ?? [])].map(({ value }) => value));
  const variables = new Map(program.bindings.map((binding) => [binding, held(binding)]));
  return { result: result.value, variables, callees, states: count };
}

// The abstract interpreter of a language: its store-passing machine with finitely many addresses, run to a fixed point.
import { isRecursive } from '../../../core/premises.js';
import { EMPTY } from '../../../machine/state.js';
import { obtain } from '../../../term/collections.js';
import type { Position } from '../../../term/position.js';
import { type Constructor, NON_VALUE } from '../../../term/sort.js';
import { type Node, type Term, nameText } from '../../../term/term.js';
import { Dyck } from '../engine/dyck.js';
import { Solver, countState } from '../engine/fixpoint.js';
import { Blocks } from './addresses/blocks.js';
import { extentsOf } from './addresses/extents.js';
import { Refutation, type Refuted } from './addresses/refutation.js';
import { takesAddresses } from './addresses/taken.js';
import { type Place, environmentsOf } from './environments.js';
import { Functions } from './functions.js';
import { Connections } from './galois.js';
import { type Semantics, Interpreter } from './interpreter.js';
import { Natives } from './natives.js';
import { ANY_TIME, NEVER, WHEN_STUCK } from './overlaps.js';
import { type Slot, Slots } from './slots.js';
import type { Snips } from './snips.js';
import type { StateSpace } from './state-space.js';
import { type Attempt, type Move, Stepper } from './step.js';
import { type Memory, type Site, Storing, isHeap } from './storing.js';
import {
  type Abstract,
  type Address,
  type Context,
  type AbstractField,
  type Terms,
  TermTable,
  constructorOf,
  positionIn,
} from './terms.js';

export interface Plan {
  readonly snips: Snips;
  /** How many calls a context holds. */
  readonly k: number;
  /** Keep the stack, rather than snip it. */
  readonly pushdown: boolean;
  /** Called for each way that a step is tried. It may throw, to give up. */
  readonly onWork?: () => void;
}

export interface AbstractState {
  readonly term: AbstractField;
  readonly isResult: boolean;
  readonly store: readonly AbstractField[];
  /** Where the frames that may be on top are, if the stack is snipped. */
  readonly stack: Address | undefined;
  readonly context: Context;
  readonly next: Set<AbstractState>;
}

/** A state of the pushdown system: the machine's, or one between the pop and the push of a single step. */
type Control = AbstractState | { readonly frame: Abstract; readonly to: AbstractState };

export class Analysis {
  readonly table: TermTable;
  readonly states = new Map<string, AbstractState>();
  readonly start: AbstractState;
  readonly results: Address;
  /** The bodies that the step at each position may enter, each with the constructor of what held it. */
  readonly calls = new Map<Position | undefined, Map<Node, Constructor | undefined>>();
  /** What each name gets at each position, in each of the maps that hold variables. */
  readonly variables = new Map<
    Address,
    { readonly name: string; readonly at: Position | undefined; readonly map: Place }
  >();
  readonly stuck = new Set<Position | undefined>();
  readonly raised = new Map<Position | undefined, Set<Constructor>>();
  readonly blocks: Blocks;
  private readonly solver = new Solver();
  private readonly slots: Slots;
  private readonly storing: Storing;
  private readonly stepper: Stepper;
  private readonly memory: Memory;
  private readonly dyck: Dyck<Control, Abstract> | undefined;
  private readonly contexts = new Map<string, Context>();
  private readonly between = new Map<AbstractState, Map<Abstract, Control>>();
  /** By component. Updates of a heap are weak, so nothing is lost by keeping one for all states. */
  private readonly heaps: readonly (Address | undefined)[];
  private readonly bottom: Abstract;
  /** That of the running task. */
  private context: Context;
  private tasks = 0;

  constructor(
    readonly space: StateSpace,
    program: Term,
    private readonly plan: Plan,
    refuted: Refuted,
  ) {
    const { solver } = this;
    const { snips } = plan;
    const table = (this.table = new TermTable(space.language, program));
    const slots = (this.slots = new Slots(table, (address) => solver.read(address)));
    this.heaps = space.components.map((edge) => (snips.has(edge) && isHeap(edge.sort) ? table.address() : undefined));
    this.blocks = new Blocks(space, slots, solver, this.heaps, refuted);
    const memory = (this.memory = this.newMemory());
    const storing = (this.storing = new Storing(space, snips, slots, memory));
    const natives = new Natives(slots, storing, memory);
    const functions = new Functions({
      ...{ space, slots, storing, memory, solver },
      spawn: (site, action) => {
        countState(++this.tasks);
        solver.spawn(() => {
          this.blocks.task = { place: storing.nameOf(site), isFunction: true };
          this.explore(site.context, action);
        });
      },
      unfold: (callee, args, { at }) => interpreter.unfold(callee, args, at),
    });
    const semantics: Semantics = {
      call: (call, args, at) => {
        const site = { at, context: this.context };
        return call.callee.kind === 'defined'
          ? functions.call(call.callee, args, site)
          : natives.call(call, args, site);
      },
      unfolds: (callee, args) =>
        !isRecursive(callee) || (!this.blocks.task.isFunction && takesAddresses(callee, args, slots)),
      equal: (a, b) => slots.equal(a, b),
      seek: (map, sort, key) => this.blocks.seek(map, sort, key),
      extents: extentsOf(space),
      attempt: (action) => action(),
    };
    const interpreter: Interpreter = new Interpreter(slots, semantics);
    this.stepper = new Stepper(space, slots, interpreter, semantics);
    this.dyck = plan.pushdown ? new Dyck(solver, (control) => this.visit(control)) : undefined;
    [this.results, this.bottom, this.context] = [table.address(), table.verbatim(EMPTY), this.contextOf([], NEVER)];
    this.start = this.inject(program);
    this.dyck?.start(this.start, this.bottom);
    solver.solve();
  }

  private inject(program: Term): AbstractState {
    const { table, slots, space } = this;
    const connections = new Connections(space, this.plan.snips, table);
    const store = space.language.components.map(({ initial, sort }) =>
      slots.of(connections.of(sort).abstract(initial)),
    );
    const stack = this.dyck ? undefined : table.address();
    if (stack) this.memory.write(stack, table.sets.one(this.bottom));
    const move = { term: slots.of(table.verbatim(program)), store, pushed: undefined };
    return this.arrive(move, { at: undefined, context: this.context }, this.context, stack).state;
  }

  private newMemory(): Memory {
    const { solver, table } = this;
    const write = (address: Address, terms: Terms): void =>
      solver.write(address, table.sets.union(address.value, terms));
    const included = new Map<Address, Set<Address>>();
    return {
      exact: false,
      blocks: this.blocks,
      write,
      include: (from, to) => {
        const targets = obtain(included, from, () => new Set([from]));
        if (targets.has(to)) return;
        targets.add(to);
        write(to, from.value);
        solver.spawn(() => write(to, solver.read(from)));
      },
      enter: ({ at, context }) =>
        this.plan.k === 0 ? context : this.contextOf([at, ...context.calls].slice(0, this.plan.k), context.interrupted),
      isGlobal: (address) => this.heaps.includes(address),
      variable: (name, update, binder, stepAt) => {
        const map = environmentsOf(this.space).updatedBy(update);
        if (map === undefined) return undefined;
        const at = binder ? (binder.at ?? table.text.get(binder)?.parent?.at) : stepAt;
        const address = table.address(`variable ${table.numbers.of(at)} ${table.numbers.of(map)} ${nameText(name)}`);
        this.variables.set(address, { name: nameText(name), at, map });
        return address;
      },
    };
  }

  private contextOf(calls: Context['calls'], interrupted: number): Context {
    const name = [interrupted, ...calls.map((at) => this.table.numbers.of(at))].join();
    return obtain(this.contexts, name, () => ({ id: this.contexts.size, calls, interrupted }));
  }

  private explore(context: Context, action: () => void): void {
    this.slots.explore(() => {
      this.plan.onWork?.();
      this.context = context;
      action();
    });
  }

  private visit(control: Control): void {
    if ('frame' in control) this.dyck?.push(control, control.frame, control.to);
    else this.explore(control.context, () => this.step(control));
  }

  private step(state: AbstractState): void {
    const { slots, stepper } = this;
    const { interrupted } = state.context;
    const focus = slots.of(state.term);
    const store = state.store.map((part): Slot => ({ ...slots.of(part), holder: null }));
    const pop = (): Abstract =>
      slots.choose(this.dyck ? [...this.dyck.tops(state)] : slots.read(state.stack as Address).items);
    const leave = (frame: Abstract): void =>
      void this.take(state, frame, focus, store, (seen) => stepper.leave(focus, seen, frame));
    if (interrupted === ANY_TIME && slots.either()) return leave(pop());
    const frame = state.isResult ? pop() : undefined;
    if (frame === this.bottom) return this.memory.write(this.results, slots.terms(focus));
    const moved = this.take(state, frame, focus, store, (seen) => stepper.step(focus, seen, frame));
    if (!moved && interrupted === WHEN_STUCK) leave(frame ?? pop());
  }

  /** Follows the step that `attempt` finds, if it finds one. */
  private take(
    state: AbstractState,
    popped: Abstract | undefined,
    focus: Slot,
    store: readonly Slot[],
    attempt: (store: readonly Slot[]) => Attempt,
  ): boolean {
    const { dyck } = this;
    const frame = popped as Extract<Abstract, { kind: 'node' }> | undefined;
    this.context = frame?.context ?? state.context;
    const rewritten = frame ?? this.slots.shape(focus);
    const site = { at: positionIn(rewritten), context: this.context };
    const [ctor, place] = [constructorOf(rewritten), this.storing.nameOf(site)];
    this.blocks.task = { place, isFunction: false };
    const { at, move } = attempt(this.blocks.counters.before(store, ctor, place));
    if (!move) {
      this.stuck.add(at);
      return false;
    }
    const isCall = move.bodies.filter((body) => this.noteCall(body, at)).length > 0;
    const { calls, interrupted } = isCall ? this.memory.enter(site) : site.context;
    const added = (move.pushed && this.space.overlaps.interruptions.get(move.pushed.ctor)) ?? NEVER;
    const { state: next, pushed } = this.arrive(
      { ...move, store: this.blocks.counters.after(move, ctor, place) },
      site,
      this.contextOf(calls, Math.max(interrupted, added)),
      frame && !dyck ? (frame.args[0] as Address) : state.stack,
    );
    this.moveEscaped(move, site);
    this.blocks.settle(move.store);
    state.next.add(next);
    if (next.isResult) this.noteSignals(move.term, focus, at);
    this.link(state, frame, pushed, next);
    return true;
  }

  /** Makes the entries of the addresses that have escaped in `move`, under their new keys. */
  private moveEscaped({ store, rule }: Move, site: Site): void {
    const { slots, blocks } = this;
    const entryOf = (heap: number, key: Slot): Slot | undefined =>
      slots.lookUp(store[heap], key, blocks.seek.bind(blocks));
    for (const { heap, key, entry } of blocks.escapes.moves(entryOf)) {
      const [edge, all] = [this.space.components[heap], this.heaps[heap] as Address];
      const update = {
        ctor: edge.sort.constructors[0],
        args: [slots.of(all), key, entry],
        at: undefined,
        origin: rule,
      };
      this.storing.put({ built: update }, all, edge, site);
    }
  }

  private link(
    state: AbstractState,
    frame: Abstract | undefined,
    pushed: Abstract | undefined,
    next: AbstractState,
  ): void {
    const { dyck } = this;
    if (!dyck) return;
    if (!frame) return pushed ? dyck.push(state, pushed, next) : dyck.step(state, next);
    const halfway =
      pushed &&
      obtain(
        obtain(this.between, next, () => new Map()),
        pushed,
        () => ({ frame: pushed, to: next }),
      );
    dyck.pop(state, frame, halfway ?? next);
  }

  private noteCall(slot: Slot, at: Position | undefined): boolean {
    const body = this.slots.shape(slot);
    if (body.kind !== 'text' || !this.table.text.get(body.term)?.parent) return false;
    obtain(this.calls, at, () => new Map()).set(body.term, slot.holder ?? undefined);
    return true;
  }

  /** A signal that only passes through is not raised here. */
  private noteSignals(result: Slot, focus: Slot, at: Position | undefined): void {
    const roots =
      result === focus ? [] : result.built ? [result.built.ctor] : this.slots.terms(result).items.map(constructorOf);
    for (const ctor of roots)
      if (ctor && this.space.language.signals.includes(ctor)) obtain(this.raised, at, () => new Set()).add(ctor);
  }

  /** Stores what a move has built. A snipped part of a state has an address that the other parts name. */
  private arrive(
    { term, store, pushed }: Pick<Move, 'term' | 'store' | 'pushed'>,
    site: Site,
    context: Context,
    below: Address | undefined,
  ): { state: AbstractState; pushed: Abstract | undefined } {
    const { slots, storing, space, table, heaps } = this;
    const isResult = !slots.hasMatchType(term, NON_VALUE);
    const edges = [isResult ? space.result : space.term, ...space.components];
    const given = [term, ...store];
    const inline = given.map((slot, i) =>
      this.plan.snips.has(edges[i]) ? undefined : storing.inline(slot, edges[i], site),
    );
    const frame = pushed && storing.node(pushed, site, { below: below ?? this.bottom, context: site.context });
    // Frames wait at an address that their hole's term names, so only those that wait for the same term are merged.
    const hole =
      inline[0] && (inline[0].kind === 'text' ? inline[0].id : `at ${table.numbers.of(positionIn(inline[0]))}`);
    const stack = frame && below ? table.address(`stack ${hole} ${context.id}`) : below;
    if (frame && stack) this.memory.write(stack, table.sets.one(frame));
    const place = stack?.id ?? (isResult && storing.nameOf(site));
    const name = `${isResult} ${place} ${context.id} ${inline.map((part) => part?.id).join()}`;
    const state = obtain(this.states, name, () => {
      countState(++this.tasks);
      const [focus, ...parts] = inline.map((part, i) => part ?? heaps[i - 1] ?? table.address());
      const made = { term: focus, isResult, store: parts, stack, context, next: new Set<AbstractState>() };
      if (!this.dyck) this.solver.spawn(() => this.visit(made));
      return made;
    });
    [state.term, ...state.store].forEach((part, i) => {
      if (!inline[i] && given[i].address !== part) storing.put(given[i], part as Address, edges[i], site);
    });
    return { state, pushed: frame };
  }
}

/** Each assumption about addresses that a try refutes is left out of the next. */
export function analyse(space: StateSpace, program: Term, plan: Plan): Analysis {
  for (const refuted = new Set<number>(); ;) {
    try {
      const analysis = new Analysis(space, program, plan, refuted);
      const unused = analysis.blocks.counters.unused();
      if (unused.length === 0) return analysis;
      for (const component of unused) refuted.add(component);
    } catch (thrown) {
      if (!(thrown instanceof Refutation)) throw thrown;
      refuted.add(thrown.component);
    }
  }
}

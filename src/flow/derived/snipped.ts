// The store-passing machine itself, before any abstraction: every address is new, and holds one term.
import type { NativeFunction } from '../../language/language.js';
import type { World } from '../../language/world.js';
import { type Live, type State, EMPTY } from '../../machine/state.js';
import { equal } from '../../term/compare.js';
import { LimitError } from '../../term/errors.js';
import { TermMap } from '../../term/map.js';
import { NON_VALUE } from '../../term/sort.js';
import { type Term, node } from '../../term/term.js';
import { type Meanings, Interpreter } from './interpreter.js';
import { type Slot, Slots } from './slots.js';
import type { Snips } from './snips.js';
import type { Edge, StateSpace } from './state-space.js';
import { Stepper } from './step.js';
import { type Memory, Storing } from './storing.js';
import { type Abstract, type Part, Universe } from './terms.js';

export class SnippedMachine {
  private readonly slots: Slots;
  private readonly storing: Storing;
  private readonly stepper: Stepper;
  private readonly known = new Map<Part, Term>();
  /** The focus, then the components. */
  private parts: readonly Part[];
  private stack: Part;
  private world: World;

  constructor(
    private readonly space: StateSpace,
    private readonly snips: Snips,
    start: Live<State>,
  ) {
    const universe = new Universe(space.language, start.term);
    const slots = (this.slots = new Slots(universe, ({ value }) => value));
    const memory: Memory = {
      exact: true,
      write: (address, terms) => void (address.value = terms),
      include: (from, to) => void (to.value = from.value),
      enter: ({ context }) => context,
      isGlobal: () => false,
    };
    const meanings: Meanings = {
      call: (call, args) => {
        const returned = (call.callee as NativeFunction).apply(
          args.map((arg) => this.termIn(arg)),
          this.world,
          call,
        );
        this.world = returned?.world ?? this.world;
        return returned && slots.of(universe.verbatim(returned.term));
      },
      unfolds: () => true,
      equal: (a, b) => equal(this.termIn(a), this.termIn(b)),
      present: () => false,
      attempt: (action) => {
        const { world } = this;
        const result = action();
        if (result === undefined) this.world = world;
        return result;
      },
    };
    this.storing = new Storing(space, snips, slots, memory);
    this.stepper = new Stepper(space, slots, new Interpreter(slots, meanings), meanings);
    this.parts = [start.term, ...start.store].map((term) => universe.verbatim(term));
    [this.stack, this.world] = [universe.verbatim(EMPTY), start.world];
  }

  /** The state of the original machine that this one stands for. */
  get state(): Live<State> {
    const [term, ...store] = this.parts.map((part) => this.termOf(part));
    return { term, store, stack: this.termOf(this.stack), world: this.world };
  }

  /** Whether it could. */
  step(): boolean {
    let moved = false;
    try {
      this.slots.explore(() => void (moved = this.move()));
    } catch (error) {
      throw error instanceof RangeError
        ? new LimitError('a function recursed too deeply for the snipped machine')
        : error;
    }
    return moved;
  }

  private move(): boolean {
    const { slots, storing, space } = this;
    const [focus, ...store] = this.parts.map((part) => slots.of(part));
    const frame = slots.hasMatchType(focus, NON_VALUE) ? undefined : slots.single(slots.of(this.stack));
    if (frame?.kind === 'text') return false;
    const { at, move } = this.stepper.step(focus, store, frame);
    if (!move) return false;
    const site = { at, context: { id: 0, calls: [] } };
    const keep = (slot: Slot, edge: Edge): Part =>
      this.snips.has(edge) ? storing.put(slot, slots.universe.address(), edge, site) : storing.inline(slot, edge, site);
    const edges = [slots.hasMatchType(move.term, NON_VALUE) ? space.term : space.result, ...space.components];
    this.parts = [move.term, ...move.store].map((slot, i) => keep(slot, edges[i]));
    const below = frame ? slots.universe.partsOf(frame)[0] : this.stack;
    const top = move.pushed && storing.node(move.pushed, site, { below, context: site.context });
    this.stack = top ? Object.assign(slots.universe.address(), { value: slots.universe.sets.one(top) }) : below;
    return true;
  }

  private termIn(slot: Slot): Term {
    const { built } = slot;
    if (!built) return this.termOf(this.slots.single(slot));
    const args = built.args.map((arg) => this.termIn(arg));
    if (built.ctor.role !== 'update') return node(built.ctor, args, built.at);
    return args.length === 2 ? (args[0] as TermMap).remove(args[1]) : (args[0] as TermMap).set(args[1], args[2]);
  }

  private termOf(part: Part): Term {
    if (!this.known.has(part))
      this.known.set(part, this.readBack(part.kind === 'address' ? part.value.items[0] : part));
    return this.known.get(part) as Term;
  }

  private readBack(term: Abstract): Term {
    if (term.kind === 'constant') return term.value;
    if (term.kind === 'text') return term.term;
    if (term.kind === 'node')
      return node(
        term.ctor,
        term.args.map((arg) => this.termOf(arg)),
        term.at,
      );
    if (term.kind !== 'map') throw new Error('the exact machine has no stars');
    return term.entries.reduce(
      (map, { key, value }) => (value ? map.set(this.termOf(key), this.termOf(value)) : map.remove(this.termOf(key))),
      term.rest ? (this.termOf(term.rest) as TermMap) : TermMap.of(term.sort),
    );
  }
}

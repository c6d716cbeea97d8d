// The store-passing machine itself, before any abstraction: every address is new, and holds one term.
import type { NativeFunction } from '../../../core/language.js';
import type { World } from '../../../core/world.js';
import { type Live, type State, EMPTY } from '../../../machine/state.js';
import { equal } from '../../../term/compare.js';
import { TermMap } from '../../../term/map.js';
import { NON_VALUE } from '../../../term/sort.js';
import { type Term, node } from '../../../term/term.js';
import { type Semantics, Interpreter } from './interpreter.js';
import { NEVER } from './overlaps.js';
import { type Slot, Slots } from './slots.js';
import type { Snips } from './snips.js';
import type { Edge, StateSpace } from './state-space.js';
import { Stepper } from './step.js';
import { type Memory, Storing } from './storing.js';
import { type Abstract, type AbstractField, TermTable } from './terms.js';

export interface SnippedState {
  /** The focus, then the components. */
  readonly parts: readonly AbstractField[];
  readonly stack: AbstractField;
  readonly world: World;
}

export class SnippedMachine {
  private readonly slots: Slots;
  private readonly storing: Storing;
  private readonly stepper: Stepper;
  private readonly known = new Map<AbstractField, Term>();
  readonly start: SnippedState;
  /** That of the step under way. */
  private world: World;

  constructor(
    private readonly space: StateSpace,
    private readonly snips: Snips,
    start: Live<State>,
  ) {
    const table = new TermTable(space.language, start.term);
    const slots = (this.slots = new Slots(table, ({ value }) => value));
    const memory: Memory = {
      exact: true,
      write: (address, terms) => void (address.value = terms),
      include: (from, to) => void (to.value = from.value),
      enter: ({ context }) => context,
      isGlobal: () => false,
    };
    const semantics: Semantics = {
      call: (call, args) => {
        const returned = (call.callee as NativeFunction).apply(
          args.map((arg) => this.termIn(arg)),
          this.world,
          call,
        );
        this.world = returned?.world ?? this.world;
        return returned && slots.of(table.verbatim(returned.term));
      },
      unfolds: () => true,
      equal: (a, b) => equal(this.termIn(a), this.termIn(b)),
      seek: (_map, _sort, key) => ({ keys: slots.keysOf(key), isPresent: false }),
      attempt: (action) => {
        const { world } = this;
        const result = action();
        if (result === undefined) this.world = world;
        return result;
      },
    };
    this.storing = new Storing(space, snips, slots, memory);
    this.stepper = new Stepper(space, slots, new Interpreter(slots, semantics), semantics);
    this.world = start.world;
    const parts = [start.term, ...start.store].map((term) => table.verbatim(term));
    this.start = { parts, stack: table.verbatim(EMPTY), world: start.world };
  }

  /** The state of the original machine that one of this machine stands for. */
  original({ parts, stack, world }: SnippedState): Live<State> {
    const [term, ...store] = parts.map((part) => this.termOf(part));
    return { term, store, stack: this.termOf(stack), world };
  }

  successors(state: SnippedState): SnippedState[] {
    const found: SnippedState[] = [];
    this.slots.explore(() => found.push(this.move(state)));
    return found;
  }

  private move({ parts, stack, world }: SnippedState): SnippedState {
    const { slots, storing, space } = this;
    this.world = world;
    const [focus, ...store] = parts.map((part) => slots.of(part));
    const frame = slots.hasMatchType(focus, NON_VALUE) ? undefined : slots.single(slots.of(stack));
    if (frame?.kind === 'text') return slots.abandon();
    const { at, move } = this.stepper.step(focus, store, frame);
    if (!move) return slots.abandon();
    const site = { at, context: { id: 0, calls: [], interrupted: NEVER } };
    const keep = (slot: Slot, edge: Edge): AbstractField =>
      this.snips.has(edge) ? storing.put(slot, slots.table.address(), edge, site) : storing.inline(slot, edge, site);
    const edges = [slots.hasMatchType(move.term, NON_VALUE) ? space.term : space.result, ...space.components];
    const below = frame ? slots.table.partsOf(frame)[0] : stack;
    const top = move.pushed && storing.node(move.pushed, site, { below, context: site.context });
    return {
      parts: [move.term, ...move.store].map((slot, i) => keep(slot, edges[i])),
      stack: top ? Object.assign(slots.table.address(), { value: slots.table.sets.one(top) }) : below,
      world: this.world,
    };
  }

  private termIn(slot: Slot): Term {
    const { built } = slot;
    if (!built) return this.termOf(this.slots.single(slot));
    const args = built.args.map((arg) => this.termIn(arg));
    if (built.ctor.role !== 'update') return node(built.ctor, args, built.at);
    return args.length === 2 ? (args[0] as TermMap).remove(args[1]) : (args[0] as TermMap).set(args[1], args[2]);
  }

  private termOf(part: AbstractField): Term {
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

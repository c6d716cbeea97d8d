// The store-passing transformation (§4.1): what a step has built goes into the store at each snipped edge.
import { obtain } from '../../../term/collections.js';
import type { Position } from '../../../term/position.js';
import type { Sort } from '../../../term/sort.js';
import type { Node } from '../../../term/term.js';
import type { Blocks } from './addresses/blocks.js';
import type { Built, Slot, Slots } from './slots.js';
import type { Snips } from './snips.js';
import type { Edge, StateSpace } from './state-space.js';
import {
  type Abstract,
  type Address,
  type Context,
  type Entry,
  type AbstractField,
  type Terms,
  isCertain,
} from './terms.js';

/** Longer lists that a run builds are not told apart by their length. */
const MAX_LENGTH = 32;

/** Where a step is, from which it names its addresses. Under a key of a heap, that key alone names them. */
export interface Site {
  readonly at: Position | undefined;
  readonly context: Context;
  readonly key?: Abstract;
  /** In a recursive function: the parts of the program that it has been given, so that each round has addresses of its own. */
  readonly round?: string;
}

/** How addresses are chosen and filled. Any choice is sound. */
export interface Memory {
  /** Whether leaves are kept as they are, and every address is a new one. */
  readonly exact: boolean;
  write(address: Address, terms: Terms): void;
  /** `to` holds whatever `from` ever does. */
  include(from: Address, to: Address): void;
  /** The context of a call made at `site`. */
  enter(site: Site): Context;
  /** Whether it holds every version of a heap. */
  isGlobal(address: Address): boolean;
  /** Which integers are addresses. The exact machine has no need to know. */
  readonly blocks?: Blocks;
  /** Where to note what `update` binds a name to, if that is a variable. */
  variable?(name: symbol, update: object, binder: Node | undefined, at: Position | undefined): Address | undefined;
}

type Target = Pick<Edge, 'code' | 'sort'>;

export class Storing {
  private readonly widened = new Map<Terms, Terms>();

  constructor(
    private readonly space: StateSpace,
    private readonly snips: Snips,
    private readonly slots: Slots,
    private readonly memory: Memory,
  ) {}

  nameOf({ at, context, key, round = '' }: Site): string {
    return key ? `key ${key.id}` : `${this.slots.table.numbers.of(at)} ${context.id}${round}`;
  }

  address(owner: unknown, name: string): Address {
    const { table } = this.slots;
    return table.address(this.memory.exact ? undefined : `${table.numbers.of(owner)} ${name}`);
  }

  /** Adds what `slot` may be to `address`. */
  put(slot: Slot, address: Address, target: Target, site: Site): Address {
    if (slot.address && !slot.terms && !this.memory.blocks?.mayDangle(target))
      this.memory.include(slot.address, address);
    else this.memory.write(address, this.stored(slot, target, site));
    return address;
  }

  /** Decides what it is, for a field that is not snipped. */
  inline(slot: Slot, target: Target, site: Site): Abstract {
    return this.slots.choose(this.stored(slot, target, site).items);
  }

  /** `below` takes the place of a frame's first field. */
  node({ ctor, args, at, origin }: Built, site: Site, frame?: { below: AbstractField; context: Context }): Abstract {
    const { slots, space, snips } = this;
    const { table } = slots;
    const edges = args.map((_, i) => space.field(ctor, i));
    const parts = args.map((arg, i) =>
      frame && i === 0 ? frame.below : snips.has(edges[i]) ? undefined : this.inline(arg, edges[i], site),
    );
    // Two closures that one place makes must not share an environment, nor two cells of one list an element.
    let name = `${this.nameOf(site)} ${parts.map((part) => part?.kind === 'text' && part.id).join()}`;
    // Two cells that one step makes must not share their address either.
    for (const { next } of frame ? [] : args) if (next) name += ` +${next.offset}`;
    let length: number | undefined;
    if (ctor.role === 'cons') {
      const tail =
        (parts[1] as Abstract | undefined) ??
        slots.shape(((args as Slot[])[1] = { terms: this.stored(args[1], edges[1], site) }));
      length = table.lengthOf(tail) < MAX_LENGTH ? table.lengthOf(tail) + 1 : Infinity;
      name += ` ${table.numbers.of(origin)} ${length} ${tail.kind === 'text' && tail.id}`;
    }
    const all = parts.map((part, i) => part ?? this.put(args[i], this.address(edges[i], name), edges[i], site));
    return table.literal(table.node(ctor, all, at, { length, context: frame?.context }));
  }

  private stored(slot: Slot, target: Target, site: Site): Terms {
    const { built } = slot;
    const { table } = this.slots;
    if (built) return table.sets.one(built.ctor.role === 'update' ? this.updated(built, site) : this.node(built, site));
    const terms = this.slots.terms(slot);
    if (this.memory.exact || target.code) return terms;
    const widen = (term: Abstract): Abstract =>
      term.kind === 'constant' ? table.leaf(term.value, target.sort) : table.literal(term);
    const widened = obtain(this.widened, terms, () => table.sets.of(terms.items.map(widen)));
    return this.memory.blocks?.keptAt(target, slot, widened) ?? widened;
  }

  private keyOf(slot: Slot, edge: Edge, removes: boolean): Abstract {
    const { slots, memory } = this;
    memory.blocks?.escapes.decide(slot);
    const key = slots.choose(slots.keysOf(slot).items);
    memory.blocks?.noteWrite(key, slot, removes);
    if (this.snips.has(edge) && !memory.exact) return slots.table.star(edge.sort);
    return key.kind === 'constant' && !memory.exact ? slots.table.leaf(key.value, edge.sort) : key;
  }

  private updated({ ctor, args: [map, keySlot, valueSlot], origin }: Built, site: Site): Abstract {
    const { slots, snips, memory } = this;
    const { table } = slots;
    const [restEdge, keyEdge, valueEdge] = [0, 1, 2].map((i) => this.space.field(ctor, i));
    const key = this.keyOf(keySlot, keyEdge, !valueSlot);
    // A parameter is named by its binder and the callee's context, as in k-CFA, and not by the call.
    const binder =
      keyEdge.sort.kind === 'Name' && keySlot.owner?.at !== site.at && !site.key ? keySlot.owner : undefined;
    const own = binder ? `binder ${table.numbers.of(binder)} ${memory.enter(site).id}` : this.nameOf(site);
    const inner: Site = isHeap(ctor.sort) && !site.key ? { ...site, key } : site;
    const name = `${inner === site ? own : ''} ${key.id}`;
    const value =
      valueSlot &&
      (snips.has(valueEdge)
        ? this.put(valueSlot, this.address(valueEdge, name), valueEdge, inner)
        : this.inline(valueSlot, valueEdge, inner));
    const variable = keyEdge.sort.kind === 'Name' && valueSlot ? slots.single(keySlot) : undefined;
    const noted =
      variable?.kind === 'constant' && memory.variable?.(variable.value as symbol, origin, keySlot.owner, site.at);
    if (noted) this.put(valueSlot, noted, valueEdge, inner);
    const entry: Entry = { key, value };
    if (snips.has(restEdge)) {
      const shared = map.address && memory.isGlobal(map.address) ? map.address : undefined;
      // The maps under one key of a heap share their rest, but for those that one step makes of each other.
      const restName = site.key && !map.built ? own : `${own} ${key.id}`;
      return table.map(ctor.sort, [entry], shared ?? this.put(map, this.address(restEdge, restName), restEdge, site));
    }
    const old = this.inline(map, restEdge, site) as Extract<Abstract, { kind: 'map' }>;
    const kept = old.entries.filter((other) => other.key !== key || !isCertain(key));
    return table.map(ctor.sort, [...kept, entry], old.rest);
  }
}

/** A map whose keys are made by the run, so that updates are mostly weak. */
export function isHeap({ kind, parameters }: Sort): boolean {
  return kind === 'Map' && parameters[0].kind === 'Int';
}

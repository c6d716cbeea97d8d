// Addresses that escape from the scope which would release them. A semantics may spare those, as by a mark in the entry.
// So an entry moves to a key of its own when its address escapes, and the assumption is that no such key is ever removed.
import { obtain } from '../../../../term/collections.js';
import { type Cell, type Solver, cell } from '../../engine/fixpoint.js';
import type { Slot, Slots } from '../slots.js';
import { type Abstract, type Block, type Site, type Terms, positionIn } from '../terms.js';
import { Refutation } from './refutation.js';

/** `slot`, as narrow as the step has found its fields to be. */
function narrowed(slot: Slot): Slot {
  const [first] = slot.terms?.items ?? [];
  if (!slot.children || first.kind !== 'node' || first.ctor.role !== 'declared') return slot;
  return { built: { ctor: first.ctor, args: slot.children.map(narrowed), at: positionIn(first), origin: first.ctor } };
}

export class Escapes {
  /** For each block that is followed: that of its addresses which have escaped, and whether there are any. */
  private readonly twins = new Map<Block, { readonly block: Block; readonly isUsed: Cell<boolean> }>();
  private readonly origins = new Map<Block, Block>();
  /** By the place of a step: whether an address may escape there. */
  private readonly places = new Map<string, Cell<boolean>>();

  constructor(
    private readonly slots: Slots,
    private readonly solver: Solver,
  ) {}

  follow(block: Block): void {
    const twin = obtain(this.twins, block, () => ({ block: { ...block, isReleased: false }, isUsed: cell(false) }));
    this.origins.set(twin.block, block);
  }

  /** What an address is called once it has escaped, if it is followed. */
  escaped(term: Abstract): Site | undefined {
    const twin = term.kind === 'site' ? this.twins.get(term.block) : undefined;
    return twin && this.slots.table.site(twin.block, 0);
  }

  hasEscaped(term: Abstract): term is Site {
    return term.kind === 'site' && this.origins.has(term.block);
  }

  /** Decides whether a key has escaped by now, since a copy that was made before then does not show it. */
  decide(key: Slot): void {
    const { slots, solver } = this;
    if (this.twins.size === 0 || key.built || key.isLocal) return;
    const { items } = slots.terms(key);
    const local = items.filter((term) => this.escaped(term));
    if (local.length === 0) return;
    const isUsed = (term: Abstract): boolean =>
      solver.read(this.twins.get((term as Site).block)?.isUsed as Cell<boolean>);
    const escaped = [
      ...local.filter(isUsed).flatMap((term) => this.escaped(term) ?? []),
      ...items.filter((term) => this.hasEscaped(term)),
    ];
    const others = items.filter((term) => !local.includes(term) && !this.hasEscaped(term));
    const chosen = slots.choose([local, escaped, others].filter(({ length }) => length > 0));
    key.terms = slots.table.sets.of(chosen);
    key.isLocal = chosen === local;
  }

  /** The entry of an address that escapes in the step at `place` has not moved yet. */
  keysAt(place: string, keys: Terms): Terms {
    const { table } = this.slots;
    const escaped = keys.items.filter((term) => this.hasEscaped(term));
    if (escaped.length === 0 || !this.solver.read(this.escapesAt(place))) return keys;
    return table.sets.of([
      ...keys.items,
      ...escaped.map(({ block }) => table.site(this.origins.get(block) as Block, 0)),
    ]);
  }

  /** To be told when the step at `place` stores `address` where it outlives its scope. */
  note(address: Slot, place: string): void {
    this.solver.write(this.escapesAt(place), true);
    if (!this.pending.includes(address)) this.pending.push(address);
  }

  /** For each address that has escaped in this step, its heap, its new key, and what `entryOf` finds there after the step. */
  *moves(entryOf: (heap: number, key: Slot) => Slot | undefined): Generator<{ heap: number; key: Slot; entry: Slot }> {
    const { slots } = this;
    for (const address of this.pending) {
      this.decide(address);
      if (!address.isLocal) continue;
      const { block } = slots.single(address) as Site;
      const entry = entryOf(block.component, address);
      if (!entry) throw new Refutation(block.component);
      const twin = this.twins.get(block) as { block: Block; isUsed: Cell<boolean> };
      this.solver.write(twin.isUsed, true);
      yield { heap: block.component, key: slots.of(slots.table.site(twin.block, 0)), entry: narrowed(entry) };
    }
  }

  private get pending(): Slot[] {
    return this.slots.remember('escapes', [], (): Slot[] => []);
  }

  private escapesAt(place: string): Cell<boolean> {
    return obtain(this.places, place, () => cell(false));
  }
}

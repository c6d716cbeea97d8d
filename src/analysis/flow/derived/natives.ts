// Native functions on abstract terms.
import type { Call, NativeFunction } from '../../../core/language.js';
import { newWorld } from '../../../core/world.js';
import { reachable } from '../../../term/collections.js';
import { LimitError } from '../../../term/errors.js';
import { SIGNAL } from '../../../term/sort.js';
import type { Constant } from '../../../term/term.js';
import { Arithmetic } from './addresses/arithmetic.js';
import { isReleased } from './addresses/blocks.js';
import type { Slot, Slots } from './slots.js';
import { isLeaf } from './state-space.js';
import type { Memory, Site, Storing } from './storing.js';
import { type Terms, constructorOf, search } from './terms.js';

/** What the step under way knows of the input. */
export const inputOf = (slots: Slots): { atEnd?: boolean; hasMoved?: boolean } =>
  slots.remember('input', [], () => ({}));

export class Natives {
  private readonly arithmetic: Arithmetic;

  constructor(
    private readonly slots: Slots,
    private readonly storing: Storing,
    private readonly memory: Memory,
  ) {
    this.arithmetic = new Arithmetic(slots);
  }

  call(call: Call, args: readonly Slot[], site: Site): Slot | undefined {
    const { slots } = this;
    const callee = call.callee as NativeFunction;
    const name = 'place' in callee ? undefined : callee.name;
    if (name === 'print') return slots.constant(true);
    if (name === 'atEnd' || name === 'readLine' || name === 'readChar') return this.input(name, call);
    const known = this.memory.blocks?.fresh(name, call, args[0]) ?? this.onIntegers(name, call, args);
    if (known) return known;
    if ((name === 'div' || name === 'mod') && slots.is(args[1], 0n)) return undefined;
    if (call.sort.kind === 'List') return this.summary(call, args, site);
    if (name === 'length' && call.sorts[0].kind === 'List') {
      const length = this.lengthOf(args[0]);
      return length === Infinity ? { ...slots.any(call.sort), least: 0n } : slots.constant(BigInt(length));
    }
    const constants = callee.pure ? this.constantsOf(call, args) : undefined;
    try {
      if (constants) {
        const returned = callee.apply(constants, newWorld(), call);
        return returned && slots.constant(returned.term as Constant);
      }
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    const isTotal = 'total' in callee && callee.total && args.every((arg) => !slots.hasMatchType(arg, SIGNAL));
    return (name === 'parseInt' || (name === undefined && !isTotal)) && !slots.either()
      ? undefined
      : slots.any(call.sort);
  }

  private onIntegers(name: string | undefined, { sorts, sort }: Call, [a, b]: readonly Slot[]): Slot | undefined {
    const { slots, arithmetic } = this;
    if (sorts[0]?.kind !== 'Int' || a.built || b?.built) return undefined;
    if (name === 'add' || name === 'sub') return arithmetic.sum(a, b, name === 'add' ? 1n : -1n, sort);
    if (name === 'less') return slots.constant(arithmetic.less(a, b));
    return name === 'lessEq' ? slots.constant(!arithmetic.less(b, a)) : undefined;
  }

  /** Until something has been read in this step, a read fails exactly if the input is at its end. */
  private input(name: string, { sort }: Call): Slot | undefined {
    const { slots } = this;
    const input = inputOf(slots);
    const atEnd = input.hasMoved ? slots.either() : (input.atEnd ??= slots.either());
    if (name === 'atEnd') return slots.constant(atEnd);
    input.hasMoved ||= !atEnd;
    return atEnd ? undefined : slots.any(sort);
  }

  /** Truths and names are few, so each is tried. A number or a string is used only if it is known. */
  private constantsOf({ sorts }: Call, args: readonly Slot[]): Constant[] | undefined {
    if (!sorts.every(isLeaf)) return undefined;
    const terms = args.map((arg, i) => {
      if (arg.built) return undefined;
      const { items } = this.slots.terms(arg);
      return items.length === 1 || ['Bool', 'Name'].includes(sorts[i].kind) ? this.slots.single(arg) : undefined;
    });
    return terms.every((term) => term?.kind === 'constant') ? terms.map(({ value }) => value) : undefined;
  }

  private lengthOf(list: Slot): number {
    const { built } = list;
    if (!built) return this.slots.table.lengthOf(this.slots.shape(list));
    return built.ctor.role === 'nil' ? 0 : 1 + this.lengthOf(built.args[1]);
  }

  /** Any list of the keys of a map, or of the elements of two lists. */
  private summary(call: Call, args: readonly Slot[], site: Site): Slot {
    const { slots, storing, memory } = this;
    const { table } = slots;
    const [heads, lists] = ['heads', 'lists'].map((part) => storing.address(call, `${part} ${storing.nameOf(site)}`));
    const [nil, cons] = call.sort.constructors;
    const given = args
      .map((arg, i) => {
        const kept = storing.address(call, `${i} ${storing.nameOf(site)}`);
        return slots.read(storing.put(arg, kept, { code: true, sort: call.sorts[i] }, site)).items;
      })
      .flat();
    const field = (list: Terms['items'][number], i: number): Terms =>
      slots.termsIn(constructorOf(list) === cons ? [table.partsOf(list)[i]] : []);
    if (call.sorts[0].kind === 'Map')
      memory.write(
        heads,
        table.sets.of(
          search(
            given,
            slots.read,
            () => true,
            () => false,
          ).entries.map(({ key }) => (isReleased(key) ? table.star(call.sort.parameters[0]) : key)),
        ),
      );
    else for (const list of reachable(given, (each) => field(each, 1).items)) memory.write(heads, field(list, 0));
    memory.write(
      lists,
      table.sets.of([
        table.node(nil, [], undefined),
        table.node(cons, [heads, lists], undefined, { length: Infinity }),
      ]),
    );
    return slots.of(lists);
  }
}

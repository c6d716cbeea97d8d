// Native functions on abstract terms.
import type { Call, NativeFunction } from '../../../core/language.js';
import { newWorld } from '../../../core/world.js';
import { reachable } from '../../../term/collections.js';
import { LimitError } from '../../../term/errors.js';
import type { Constant } from '../../../term/term.js';
import { allocators } from './heaps.js';
import type { Slot, Slots } from './slots.js';
import { type StateSpace, isLeaf } from './state-space.js';
import type { Memory, Site, Storing } from './storing.js';
import { type Terms, constructorOf, search } from './terms.js';

/** The built-in functions that may have no result. A companion's all may. */
const PARTIAL = ['div', 'mod', 'parseInt', 'readLine', 'readChar'];

export class Natives {
  constructor(
    private readonly space: StateSpace,
    private readonly slots: Slots,
    private readonly storing: Storing,
    private readonly memory: Memory,
  ) {}

  call(call: Call, args: readonly Slot[], site: Site): Slot | undefined {
    const { slots } = this;
    const callee = call.callee as NativeFunction;
    const name = 'place' in callee ? undefined : callee.name;
    if (name === 'print') return slots.constant(true);
    const component = allocators(this.space.machines).get(call);
    if (component !== undefined) return slots.of(slots.table.site(component, this.storing.nameOf(site)));
    if (call.sort.kind === 'List') return this.summary(call, args, site);
    if (name === 'length' && call.sorts[0].kind === 'List') {
      const length = this.lengthOf(args[0]);
      return length === Infinity ? slots.any(call.sort) : slots.constant(BigInt(length));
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
    return (name === undefined || PARTIAL.includes(name)) && !slots.either() ? undefined : slots.any(call.sort);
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
          ).entries.map(({ key }) => key),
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

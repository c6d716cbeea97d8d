// Abstract versions of a language's recursive functions: a table from arguments to results, grown to a fixed point.
import type { DefinedFunction } from '../../../core/language.js';
import { obtain } from '../../../term/collections.js';
import { type Cell, type Solver, cell } from '../engine/fixpoint.js';
import { CODE, mayHoldCode } from './contents.js';
import { isPureCallee } from './interpreter.js';
import { inputOf } from './natives.js';
import type { Slot, Slots } from './slots.js';
import { isData } from './snips.js';
import type { Edge, StateSpace } from './state-space.js';
import type { Memory, Site, Storing } from './storing.js';
import type { Address, AbstractField } from './terms.js';

interface Invocation {
  readonly results: Address;
  readonly fails: Cell<boolean>;
}

export interface Machinery {
  readonly space: StateSpace;
  readonly slots: Slots;
  readonly storing: Storing;
  readonly memory: Memory;
  readonly solver: Solver;
  /** Starts a task that stands at `site`. */
  spawn(site: Site, action: () => void): void;
  unfold(callee: DefinedFunction, args: readonly Slot[], site: Site): Slot | undefined;
}

export class Functions {
  private readonly invocations = new Map<string, Invocation>();

  constructor(private readonly machinery: Machinery) {}

  /** Calls at one place are told apart by their code, names and lists. Their other arguments are joined. */
  call(callee: DefinedFunction, args: readonly Slot[], site: Site): Slot | undefined {
    const { space, slots, storing, memory, solver } = this.machinery;
    const target = (i: number): Pick<Edge, 'code' | 'sort'> => ({
      code: space.contents.ofCallee(callee, i).has(CODE),
      sort: callee.parameters[i] ?? callee.result,
    });
    const apart = args.map((arg, i): AbstractField | undefined => {
      if (arg.address && memory.isGlobal(arg.address)) return arg.address;
      return isData(target(i)) ? undefined : storing.inline(arg, target(i), site);
    });
    const name = `${callee.name} ${storing.nameOf(site)} ${apart.map((part) => part?.id).join()}`;
    const inner = { ...site, round: apart.map((part) => (part?.kind === 'text' ? ` ${part.id}` : '')).join('') };
    const parts = apart.map(
      (part, i) => part ?? storing.put(args[i], storing.address(callee, `${i} ${name}`), target(i), inner),
    );
    const { results, fails } = obtain(this.invocations, name, () => {
      const invocation = { results: slots.table.address(), fails: cell(false) };
      this.machinery.spawn(site, () => {
        const result = this.machinery.unfold(
          callee,
          parts.map((part) => slots.of(part)),
          site,
        );
        if (result) storing.put(result, invocation.results, target(-1), inner);
        else solver.write(invocation.fails, true);
      });
      return invocation;
    });
    if (!isPureCallee(callee)) inputOf(slots).hasMoved = true;
    const terms = slots.read(results);
    // Code that is found in a value or in the state is still from there when a function hands it on.
    const holder = args.some((arg, i) => arg.holder !== undefined && mayHoldCode(target(i).sort)) ? null : undefined;
    const found: Slot[] = terms.items.length > 0 ? [{ terms, holder }] : [];
    return slots.choose([...found, ...(solver.read(fails) ? [undefined] : [])]);
  }
}

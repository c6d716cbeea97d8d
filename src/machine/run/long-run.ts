// A stretch of a long run, on the machine in direct style.
import type { Config } from '../../core/language.js';
import { type Node, type Term, isResult } from '../../term/term.js';
import { NON_VALUE } from '../../term/sort.js';
import type { DirectMachine, Registers } from '../compile/direct.js';
import { STEPS_PER_CALL } from '../compile/loop.js';
import { Heap } from '../compile/packed/heap.js';
import type { Packed, PackedNode } from '../compile/packed/values.js';
import { type Live, type State, EMPTY, framesOf } from '../state.js';

const mapStack = (stack: Term, change: (part: Term) => Term): Node =>
  framesOf(stack).reduceRight<Node>(
    (below, frame) => ({ ...frame, args: [below, ...frame.args.slice(1).map((part) => change(part))] }),
    EMPTY,
  );

export class LongRun {
  private readonly registers: Registers;

  /** As with the plain loop, the maps that `owner` has made are changed in place. */
  constructor(
    private readonly machine: DirectMachine,
    { term, store, stack, world }: Live<State>,
    private readonly owner: object,
  ) {
    const pack = machine.packing?.packer();
    // Two components may start as one map.
    const own = (part: Packed): Packed => (part instanceof Heap ? Heap.of(part.sort, part.entries()) : part);
    this.registers = pack
      ? {
          term: pack(term),
          store: store.map((part) => own(pack(part))),
          stack: mapStack(stack, pack as (part: Term) => Term),
          world,
        }
      : { term, store: [...store], stack, world };
  }

  /** Takes some of `fuel` steps, and says how many. If it takes none, the plain machine must find out why. */
  advance(fuel: number): number {
    return this.machine.direct(this.registers, Math.min(fuel, STEPS_PER_CALL), this.owner);
  }

  /** What has been printed since this was last asked. */
  takeOutput(): string {
    const { world } = this.registers;
    if (world.output !== '') this.registers.world = { ...world, output: '' };
    return world.output;
  }

  get state(): Live<State> {
    const { term, store, stack, world } = this.registers as Live<State>;
    const unpack = this.machine.packing?.unpacker() as ((part: Term) => Term) | undefined;
    return unpack
      ? { term: unpack(term), store: store.map((part) => unpack(part)), stack: mapStack(stack, unpack), world }
      : { term, store: [...store], stack, world };
  }

  /** The last configuration, if the run has come to a result. Its store may be vast, and is unpacked only if it is read. */
  get ending(): Live<Config> | undefined {
    const { packing } = this.machine;
    const { term, stack, world } = this.registers;
    if (stack !== EMPTY || (packing ? (term as PackedNode).tag & NON_VALUE : !isResult(term as Term))) return undefined;
    let known: readonly Term[] | undefined;
    const store = (): readonly Term[] => (known ??= this.state.store);
    return {
      term: packing ? packing.unpacker()(term as Packed) : (term as Term),
      world,
      get store() {
        return store();
      },
    };
  }
}

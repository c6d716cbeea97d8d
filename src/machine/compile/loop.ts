// The abstract machine as a loop over registers, for runs whose states nobody looks at.
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import type { Language } from '../../core/language.js';
import { hasEffects, rootOf } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { groupBy } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { type Constructor, NON_VALUE } from '../../term/sort.js';
import { matchTypeOf, type Node, type Term } from '../../term/term.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { type FrameConstructor, type Live, type State, EMPTY, isFrame } from '../state.js';
import { emitMatch, emitStack } from './rules.js';
import { unshared } from './sharing.js';

interface Registers {
  term: Node;
  stack: Node;
  readonly store: Term[];
  world: World;
  fuel: number;
  /** Stands for this run, as the owner of the maps that it makes. */
  readonly owner: object;
  readonly counts: Float64Array;
}

/** Takes steps for as long as it has the rules for them, and says why it stopped. */
type Chunk = (registers: Registers) => 'elsewhere' | 'no rule' | 'paused';

/** Registers are fastest as the locals of one function, but JavaScript engines give up on optimising very large ones. */
const RULES_PER_CHUNK = 60;
/** Keeps the fuel a small integer, and lets the caller have a turn. */
export const STEPS_PER_CALL = 2 ** 14;

/** Joins families, in their order, into chunks that have few enough rules, unless one family has more. */
function chunked(families: readonly (readonly number[])[], sizeOf: (keys: readonly number[]) => number): number[][] {
  const chunks: number[][] = [];
  let size = Infinity;
  for (const family of families) {
    const own = sizeOf(family);
    if (size + own > RULES_PER_CHUNK) size = (chunks.push([]), 0);
    chunks[chunks.length - 1].push(...family);
    size += own;
  }
  return chunks;
}

export class Loop {
  /** What a state dispatches on: the focus's constructor by its index, or else, after all those, the frame's. */
  private readonly keys: (Constructor | undefined)[];
  private readonly firstFrame: number;
  /** A constructor's rules and those of its frames follow each other, so they go into one chunk. */
  private readonly families: readonly (readonly number[])[];
  private readonly chunkAt: (Chunk | undefined)[] = [];
  private readonly inPlace: readonly boolean[];

  constructor(
    language: Language,
    private readonly am: RuleTable,
    private readonly calls: Calls,
  ) {
    this.inPlace = unshared(language, am.rules);
    this.firstFrame = language.constructors.size;
    this.keys = [...language.constructors.values(), EMPTY.ctor];
    for (const { stack } of am.rules.map(({ to }) => to))
      if (isFrame(stack)) this.keys[this.firstFrame + stack.ctor.index] = stack.ctor;
    const families = groupBy(this.keys.keys(), (key) => {
      const ctor = this.keys[key] as FrameConstructor | undefined;
      return ctor?.role === 'frame' ? rootOf(ctor.rule) : ctor;
    });
    this.families = [...families.values()];
  }

  /**
   * Takes some of `fuel` steps, and stops after one that prints. `counts` has a place for each rule. Maps that a call with
   * the same `owner` has returned must not be used again, but for those of `from`.
   */
  run(from: Live<State>, fuel: number, owner: object, counts: Float64Array): { state: Live<State>; steps: number } {
    const most = fuel < STEPS_PER_CALL ? fuel | 0 : STEPS_PER_CALL;
    const registers: Registers = {
      term: from.term as Node,
      stack: from.stack as Node,
      store: [...from.store],
      world: from.world,
      fuel: most,
      owner,
      counts,
    };
    while ((this.chunkAt[this.keyOf(registers)] ?? this.chunkFor(this.keyOf(registers)))(registers) === 'elsewhere');
    const { term, store, stack, world } = registers;
    return { state: { term, store, stack, world }, steps: most - registers.fuel };
  }

  private keyOf({ term, stack }: Registers): number {
    return matchTypeOf(term) === NON_VALUE ? term.ctor.index : this.firstFrame + stack.ctor.index;
  }

  private rulesAt(key: number): readonly MachineRule[] {
    return this.keys[key] ? this.am.filedUnder(this.keys[key]) : [];
  }

  private chunkFor(key: number): Chunk {
    const sizeOf = (keys: readonly number[]): number => keys.flatMap((each) => this.rulesAt(each)).length;
    const keys = chunked(this.families, sizeOf).find((each) => each.includes(key)) as number[];
    const chunk = this.compile(keys);
    for (const each of keys) this.chunkAt[each] = chunk;
    return chunk;
  }

  /** The code falls through if `rule` does not apply. */
  private step(rule: MachineRule, module: Module): string {
    const { from, to, conditions } = rule;
    const emitter = new Emitter(module, this.calls, 'break rule');
    const rest = (): string => {
      const store = to.store.map((part, i) =>
        part === from.store[i] ? '' : `s${i} = ${emitter.build(part, this.inPlace[i] ? 'owner' : undefined)};`,
      );
      return `${store.join('\n')}
        counts[${this.am.rules.indexOf(rule)}]++;
        fuel--;
        term = ${emitter.build(to.term)};
        stack = ${emitStack(rule, emitter, module)};
        ${hasEffects(conditions) ? "committed = world; if (world.output !== '') break steps;" : ''}
        continue steps;`;
    };
    emitMatch(rule, emitter, rest, (i) => `s${i}`);
    return `rule: {\nlet world = committed;\n${emitter.lines.join('\n')}\n}`;
  }

  private compile(keys: readonly number[]): Chunk {
    const module = new Module();
    const matchType = this.keys.some((ctor) => ctor?.when) ? `${module.constant(matchTypeOf)}(term)` : 'ctor.matchType';
    const components = (line: (i: number) => string): string => this.inPlace.map((_, i) => line(i)).join('\n');
    const cases = keys.map(
      (key) =>
        `case ${key}:\n${this.rulesAt(key)
          .map((rule) => this.step(rule, module))
          .join('\n')}\nstop = 'no rule';\nbreak steps;`,
    );
    return module.link(`return (registers) => {
      const { store, owner, counts } = registers;
      let { term, stack, world: committed, fuel } = registers;
      ${components((i) => `let s${i} = store[${i}];`)}
      let stop = 'paused';
      steps: while (fuel > 0) {
        ${module.constant(checkMemory)}('the run');
        const { ctor } = term;
        switch (${matchType} === ${NON_VALUE} ? ctor.index : ${this.firstFrame} + stack.ctor.index) {
          ${cases.join('\n')}
          default:
            stop = 'elsewhere';
            break steps;
        }
      }
      ${components((i) => `store[${i}] = s${i};`)}
      registers.term = term;
      registers.stack = stack;
      registers.world = committed;
      registers.fuel = fuel;
      return stop;
    };`);
  }
}

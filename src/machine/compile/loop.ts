// The abstract machine as a loop over registers, for runs whose states nobody looks at.
import { type Calls, Module } from '../../core/compile/emitter.js';
import type { Language } from '../../core/language.js';
import { rootOf } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { groupBy } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { type Constructor, type Sort, NON_VALUE } from '../../term/sort.js';
import { matchTypeOf, type Node, type Term } from '../../term/term.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { type FrameConstructor, type Live, type State, EMPTY, isFrame } from '../state.js';
import { FOLLOWERS, type Profile, Steps } from './steps.js';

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
/** A large chunk has many branches that are seldom taken, and the first use of each has all of it optimised again. */
const CHARACTERS_PER_CHUNK = 20_000;
/** Keeps the fuel a small integer, and lets the caller have a turn. */
export const STEPS_PER_CALL = 2 ** 14;

/**
 * The components that nothing else can hold on to, since no constructor, frame or other component has a place of
 * their sort. Once a rule has replaced such a map the old one is gone, so it can be changed in place.
 */
function unshared({ sorts, signals, components }: Language, rules: readonly MachineRule[]): boolean[] {
  const frames = rules.map(({ to }) => to.stack).filter(isFrame);
  const holders = [
    ...sorts.flatMap((sort) => (sort.kind === 'declared' ? sort.constructors : [])),
    ...signals,
    ...frames.map(({ ctor }) => ctor),
  ];
  const held = new Set<Sort>([
    ...holders.flatMap(({ fields }) => fields.map(({ sort }) => sort)),
    ...sorts.flatMap(({ parameters }) => parameters),
  ]);
  return components.map(
    ({ sort }) => !held.has(sort) && components.filter((other) => other.sort === sort).length === 1,
  );
}

/** Joins families, in their order, into chunks that are no larger than `most`, unless one family is. */
function packed(
  families: readonly (readonly number[])[],
  sizeOf: (keys: readonly number[]) => number,
  most: number,
): number[][] {
  const chunks: number[][] = [];
  let size = Infinity;
  for (const family of families) {
    const own = sizeOf(family);
    if (size + own > most) size = (chunks.push([]), 0);
    chunks[chunks.length - 1].push(...family);
    size += own;
  }
  return chunks;
}

/** By what a state dispatches on. */
export type Chunks = readonly (Chunk | undefined)[];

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

  /** Chunks of the rules that a run has used, the most used together, each with the steps that follow it. */
  specialised(profile: Profile): Chunks {
    const usesOf = (keys: readonly number[]): number =>
      keys.flatMap((key) => this.rulesAt(key)).reduce((sum, rule) => sum + profile(rule), 0);
    const used = this.families.filter(usesOf).sort((a, b) => usesOf(b) - usesOf(a));
    const sizeOf = (keys: readonly number[]): number => this.casesOf(keys, new Module(), profile).length;
    const chunks: Chunk[] = [];
    for (const keys of packed(used, sizeOf, CHARACTERS_PER_CHUNK)) {
      const chunk = this.compile(keys, profile);
      for (const key of keys) chunks[key] = chunk;
    }
    return chunks;
  }

  /**
   * Takes some of `fuel` steps, and stops after one that prints. `counts` has a place for each rule. Maps that a call with
   * the same `owner` has returned must not be used again, but for those of `from`. `specialised` chunks are
   * tried first.
   */
  run(
    from: Live<State>,
    fuel: number,
    owner: object,
    counts: Float64Array,
    specialised: Chunks = [],
  ): { state: Live<State>; steps: number } {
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
    // Testing the fuel before each step that follows another would leave the optimiser with many branches that are hardly ever taken.
    const reserve = specialised.length > 0 && most > FOLLOWERS ? FOLLOWERS : 0;
    while (registers.fuel > reserve) {
      const key = this.keyOf(registers);
      const special = reserve > 0 ? specialised[key] : undefined;
      const stop = special === undefined ? 'no rule' : special(registers);
      if (stop === 'elsewhere') continue;
      if (stop === 'paused' || !this.plainly(registers, reserve > 0 ? 1 : registers.fuel)) break;
    }
    const { term, store, stack, world } = registers;
    return { state: { term, store, stack, world }, steps: most - registers.fuel };
  }

  private keyOf({ term, stack }: Registers): number {
    return matchTypeOf(term) === NON_VALUE ? term.ctor.index : this.firstFrame + stack.ctor.index;
  }

  /** Takes up to `most` steps in one plain chunk, and answers whether the run should go on. */
  private plainly(registers: Registers, most: number): boolean {
    const [key, { world }, rest] = [this.keyOf(registers), registers, registers.fuel - most];
    registers.fuel = most;
    const stop = (this.chunkAt[key] ?? this.plainChunkAt(key))(registers);
    registers.fuel += rest;
    return stop !== 'no rule' && (registers.world === world || registers.world.output === '');
  }

  private rulesAt(key: number): readonly MachineRule[] {
    return this.keys[key] ? this.am.filedUnder(this.keys[key]) : [];
  }

  private plainChunkAt(key: number): Chunk {
    const sizeOf = (keys: readonly number[]): number => keys.flatMap((each) => this.rulesAt(each)).length;
    const keys = packed(this.families, sizeOf, RULES_PER_CHUNK).find((each) => each.includes(key)) as number[];
    const chunk = this.compile(keys);
    for (const each of keys) this.chunkAt[each] = chunk;
    return chunk;
  }

  private casesOf(keys: readonly number[], module: Module, profile?: Profile): string {
    const steps = new Steps(module, this.am, this.calls, this.inPlace, profile);
    return keys
      .map((key) => `case ${key}:\n${steps.emit(steps.used(this.rulesAt(key)))}\nstop = 'no rule';\nbreak steps;`)
      .join('\n');
  }

  private compile(keys: readonly number[], profile?: Profile): Chunk {
    const module = new Module();
    const matchType = this.keys.some((ctor) => ctor?.when) ? `${module.constant(matchTypeOf)}(term)` : 'ctor.matchType';
    const components = (line: (i: number) => string): string => this.inPlace.map((_, i) => line(i)).join('\n');
    return module.link(`return (registers) => {
      const { store, owner, counts } = registers;
      let { term, stack, world: committed, fuel } = registers;
      ${components((i) => `let s${i} = store[${i}];`)}
      let stop = 'paused';
      steps: while (fuel > ${profile ? FOLLOWERS : 0}) {
        ${module.constant(checkMemory)}('the run');
        const { ctor } = term;
        switch (${matchType} === ${NON_VALUE} ? ctor.index : ${this.firstFrame} + stack.ctor.index) {
          ${this.casesOf(keys, module, profile)}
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

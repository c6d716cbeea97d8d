// The abstract machine as a loop over registers, for runs whose states nobody looks at.
import type { Language } from '../../core/language.js';
import { hasEffects, rootOf } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { groupBy } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { type Constructor, type Sort, NON_VALUE } from '../../term/sort.js';
import { matchTypeOf, type Node, type Term } from '../../term/term.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { type FrameConstructor, type Live, type State, EMPTY, isFrame } from '../state.js';
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import { emitMatch, emitStack } from './rules.js';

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

/** Takes steps for as long as it has the rules for them. Answers whether the run should go on, in another chunk. */
type Chunk = (registers: Registers) => boolean;

/** Registers are fastest as the locals of one function, but JavaScript engines give up on optimising very large ones. */
const RULES_PER_CHUNK = 60;
/** Keeps the fuel a small integer, and lets the caller have a turn. */
const STEPS_PER_CALL = 2 ** 16;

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

export class Loop {
  /** What a state dispatches on: the focus's constructor by its index, or else, after all those, the frame's. */
  private readonly keys: (Constructor | undefined)[];
  private readonly firstFrame: number;
  private readonly chunkAt: number[];
  private readonly chunks: (Chunk | undefined)[];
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
    // A constructor's rules and those of its frames follow each other, so they go into one chunk.
    const families = groupBy(this.keys.keys(), (key) => {
      const ctor = this.keys[key] as FrameConstructor | undefined;
      return ctor?.role === 'frame' ? rootOf(ctor.rule) : ctor;
    });
    let [chunk, rules] = [0, 0];
    this.chunkAt = Array.from(this.keys, () => 0);
    for (const family of families.values()) {
      if (rules >= RULES_PER_CHUNK) [chunk, rules] = [chunk + 1, 0];
      for (const key of family) this.chunkAt[key] = chunk;
      rules += family.flatMap((key) => this.rulesAt(key)).length;
    }
    this.chunks = Array.from({ length: chunk + 1 });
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
    for (let goesOn = true; goesOn;) {
      const { term, stack } = registers;
      const chunk =
        this.chunkAt[matchTypeOf(term) === NON_VALUE ? term.ctor.index : this.firstFrame + stack.ctor.index];
      goesOn = (this.chunks[chunk] ??= this.compile(chunk))(registers);
    }
    const { term, store, stack, world } = registers;
    return { state: { term, store, stack, world }, steps: most - registers.fuel };
  }

  private rulesAt(key: number): readonly MachineRule[] {
    return this.keys[key] ? this.am.filedUnder(this.keys[key]) : [];
  }

  private emit(rule: MachineRule, module: Module): string {
    const emitter = new Emitter(module, this.calls, 'break rule');
    const { from, to, conditions } = rule;
    const store = (): string[] =>
      to.store.flatMap((part, i) =>
        part === from.store[i] ? [] : [`store[${i}] = ${emitter.build(part, this.inPlace[i] ? 'owner' : undefined)};`],
      );
    const step = (): string => `${store().join('\n')}
      const next = ${emitter.build(to.term)};
      stack = ${emitStack(rule, emitter, module)};
      term = next;
      counts[${this.am.rules.indexOf(rule)}]++;
      fuel--;
      ${hasEffects(conditions) ? "committed = world; if (world.output !== '') break steps;" : ''}
      continue steps;`;
    emitMatch(rule, emitter, (i) => `store[${i}]`, true, step);
    return `rule: {\nlet world = committed;\n${emitter.lines.join('\n')}\n}`;
  }

  private compile(chunk: number): Chunk {
    const module = new Module();
    const cases = [...this.keys.keys()]
      .filter((key) => this.chunkAt[key] === chunk)
      .map(
        (key) =>
          `case ${key}:\n${this.rulesAt(key)
            .map((rule) => this.emit(rule, module))
            .join('\n')}\nbreak steps;`,
      );
    const matchType = this.keys.some((ctor) => ctor?.when) ? `${module.constant(matchTypeOf)}(term)` : 'ctor.matchType';
    return module.link(`return (registers) => {
      const { store, owner, counts } = registers;
      let { term, stack, world: committed, fuel } = registers;
      let goesOn = false;
      steps: while (fuel > 0) {
        ${module.constant(checkMemory)}('the run');
        const { ctor } = term;
        switch (${matchType} === ${NON_VALUE} ? ctor.index : ${this.firstFrame} + stack.ctor.index) {
          ${cases.join('\n')}
          default:
            goesOn = true;
            break steps;
        }
      }
      registers.term = term;
      registers.stack = stack;
      registers.world = committed;
      registers.fuel = fuel;
      return goesOn;
    };`);
  }
}

// The abstract machine as a loop over registers, for runs whose states nobody looks at.
import type { Language } from '../../language/language.js';
import type { World } from '../../language/world.js';
import { type Constructor, type Sort, NON_VALUE } from '../../term/sort.js';
import type { Node, Term } from '../../term/term.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { type Live, type State, isFrame } from '../state.js';
import { type Calls, Emitter, Module } from './emitter.js';
import { MAX_COUNT } from './functions.js';
import { emitMatch } from './rules.js';

interface Registers {
  term: Node;
  stack: Node;
  readonly store: Term[];
  world: World;
  /** Stands for this stretch of the run, as the owner of the maps that it makes. */
  readonly owner: object;
  readonly counts: Float64Array;
}

const [HALTED, STEPPED, PRINTED] = [0, 1, 2];

/** Tries the rules for one constructor or frame. */
type Handler = (registers: Registers) => number;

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
  private readonly byFocus: (Handler | undefined)[];
  private readonly byFrame: (Handler | undefined)[];
  private readonly inPlace: readonly boolean[];

  constructor(
    language: Language,
    private readonly am: RuleTable,
    private readonly calls: Calls,
  ) {
    this.inPlace = unshared(language, am.rules);
    this.byFocus = Array.from({ length: language.constructors.size });
    this.byFrame = Array.from({
      length: 1 + am.rules.reduce((most, { to }) => Math.max(most, isFrame(to.stack) ? to.stack.ctor.index : 0), 0),
    });
  }

  /**
   * Takes up to `fuel` steps, and stops after one that prints. `counts` has a place for each rule. Maps that a call with
   * the same `owner` has returned must not be used again, but for those of `from`.
   */
  run(from: Live<State>, fuel: number, owner: object, counts: Float64Array): { state: Live<State>; steps: number } {
    const registers: Registers = {
      term: from.term as Node,
      stack: from.stack as Node,
      store: [...from.store],
      world: from.world,
      owner,
      counts,
    };
    const { byFocus, byFrame } = this;
    const most = Math.min(fuel, MAX_COUNT);
    let steps = 0;
    for (let outcome = STEPPED; outcome === STEPPED && steps < most;) {
      const { ctor } = registers.term;
      const frame = registers.stack.ctor;
      const handler =
        ctor.matchType === NON_VALUE
          ? (byFocus[ctor.index] ??= this.compile(ctor))
          : (byFrame[frame.index] ??= this.compile(frame));
      outcome = handler(registers);
      if (outcome !== HALTED) steps++;
    }
    const { term, store, stack, world } = registers;
    return { state: { term, store, stack, world }, steps };
  }

  private compile(ctor: Constructor): Handler {
    const module = new Module();
    const blocks = this.am.filedUnder(ctor).map((rule) => {
      const emitter = new Emitter(module, this.calls, 'break rule');
      emitMatch(rule, emitter, (i) => `store[${i}]`, true);
      const { from, to } = rule;
      const store = to.store.flatMap((part, i) =>
        part === from.store[i]
          ? []
          : [`store[${i}] = ${emitter.build(part, this.inPlace[i] ? 'registers.owner' : undefined)};`],
      );
      return `rule: {
        let { world } = registers;
        ${emitter.lines.join('\n')}
        registers.term = ${emitter.build(to.term)};
        ${to.stack === from.stack ? '' : `registers.stack = ${emitter.build(to.stack)};`}
        ${store.join('\n')}
        registers.counts[${this.am.rules.indexOf(rule)}]++;
        if (world === registers.world) return ${STEPPED};
        registers.world = world;
        return world.output === '' ? ${STEPPED} : ${PRINTED};
      }`;
    });
    return module.link(`return (registers) => {
      const { term, stack, store } = registers;
      ${blocks.join('\n')}
      return ${HALTED};
    };`);
  }
}

// The phased abstract machine as a loop over registers, for runs whose states nobody looks at.
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import type { World } from '../../core/world.js';
import { checkMemory } from '../../term/limits.js';
import { isResult, type Node, type Term } from '../../term/term.js';
import type { PamRule, Phase } from '../derive/split.js';
import type { RuleTable } from '../rule.js';
import { EMPTY, type FrameConstructor, type Live, type State } from '../state.js';
import { STEPS_PER_CALL } from './loop.js';
import { emitMatch } from './rules.js';

interface Registers {
  term: Node;
  stack: Node;
  store: readonly Term[];
  world: World;
  isUp: boolean;
}

/** Takes the first of some rules that applies, if any does. */
type Move = (registers: Registers) => boolean;

export class PamLoop {
  /** By the index of the constructor or the frame that the rules are filed under. */
  private readonly moves: Record<'focus' | 'call' | 'up', (Move | undefined)[]> = { focus: [], call: [], up: [] };

  constructor(
    private readonly tables: Readonly<Record<Phase, RuleTable<PamRule>>>,
    private readonly calls: Calls,
  ) {}

  /**
   * Takes whole paths from the root back to the root, with a reset before each but the first of a run, and stops after one that
   * prints. It never goes back, so it leaves a path that has a false start to the plain stepper.
   */
  run(from: Live<State>, fuel: number, isFirst: boolean): { state: Live<State>; steps: number } {
    const { focus, call, up } = this.moves;
    const most = Math.min(fuel, STEPS_PER_CALL);
    const now: Registers = { term: from.term as Node, stack: EMPTY, store: from.store, world: from.world, isUp: false };
    let [state, steps] = [from, 0];
    for (let taken = isFirst ? 0 : 1; taken < most;) {
      checkMemory('the run');
      const { term, stack, isUp } = now;
      const frame = stack.ctor as FrameConstructor;
      const move = isUp
        ? (up[frame.index] ??= this.compile(this.tables.up.filedUnder(frame)))
        : frame.after === 'call'
          ? (call[frame.index] ??= this.compile(this.tables.down.filedUnder(frame)))
          : term.ctor?.role === 'declared' &&
            (focus[term.ctor.index] ??= this.compile(this.tables.down.filedUnder(term.ctor)));
      if (!move || !move(now)) break;
      taken++;
      if (!now.isUp || now.stack.ctor !== EMPTY.ctor) continue;
      state = { term: now.term, store: now.store, stack: EMPTY, world: now.world };
      steps = taken++;
      now.isUp = false;
      if (isResult(state.term) || state.world.output !== from.world.output) break;
    }
    return { state, steps };
  }

  private compile(rules: readonly PamRule[]): Move {
    const module = new Module();
    const blocks = rules.map((rule) => {
      const { from, to, toPhase } = rule;
      const emitter = new Emitter(module, this.calls, 'break rule');
      const isSame = to.store.every((part, i) => part === from.store[i]);
      const move = (): string => `registers.term = ${emitter.build(to.term)};
        registers.stack = ${emitter.build(to.stack)};
        ${isSame ? '' : `registers.store = [${to.store.map((part) => emitter.build(part)).join(', ')}];`}
        registers.world = world;
        registers.isUp = ${toPhase === 'up'};
        return true;`;
      emitMatch(rule, emitter, move);
      return `rule: {\nlet { world } = registers;\n${emitter.lines.join('\n')}\n}`;
    });
    return module.link(`return (registers) => {
      const { term, stack, store } = registers;
      ${blocks.join('\n')}
      return false;
    };`);
  }
}

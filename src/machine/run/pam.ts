// The stepper for the phased abstract machine (§3.4).
import { type Apply, RuleTable } from '../rule.js';
import { type Trail, checkEffort, itemsOf } from '../../core/search.js';
import { type PamRule, type Phase, isReset } from '../derive/split.js';
import { type Live, type State, framesOf, isFrame } from '../state.js';

export interface PamMove {
  readonly rule: PamRule;
  readonly state: Live<State>;
}

export class Pam {
  readonly tables: Record<Phase, RuleTable<PamRule>>;

  constructor(
    readonly rules: readonly PamRule[],
    apply?: Apply,
  ) {
    const table = (phase: Phase): RuleTable<PamRule> =>
      new RuleTable(
        rules.filter((rule) => rule.fromPhase === phase),
        apply,
      );
    this.tables = { down: table('down'), up: table('up') };
  }

  moves(state: Live<State>, phase: Phase): PamMove[] {
    return this.tables[phase].moves(state);
  }

  /** The paths from `start`↓ back to ↑ on the same stack, without reset, up to `most` of them. False starts are left out. */
  paths(start: Live<State>, most = Infinity): PamMove[][] {
    const found: PamMove[][] = [];
    const agenda: { trail: Trail<PamMove>; depth: number }[] = [{ trail: undefined, depth: 0 }];
    for (let tried = 0; agenda.length > 0 && found.length < most;) {
      const { trail, depth } = agenda.pop() as (typeof agenda)[number];
      const phase = trail?.last.rule.toPhase ?? 'down';
      // A rule may drop frames that it does not mention.
      if (phase === 'up' && (depth <= 0 || !isFrame((trail as NonNullable<typeof trail>).last.state.stack)))
        found.push(itemsOf(trail));
      else {
        for (const move of this.moves(trail?.last.state ?? start, phase).reverse()) {
          if (isReset(move.rule)) continue;
          const { from, to, origins } = move.rule;
          const pushes = isFrame(to.stack) && to.stack.ctor.after === 'step';
          const deeper = depth + framesOf(to.stack).length - framesOf(from.stack).length;
          // It may try twice as many rules as the SOS.
          if (pushes) checkEffort(origins[0], ++tried / 2, deeper, start.world.budget);
          agenda.push({ trail: { last: move, before: trail }, depth: deeper });
        }
      }
    }
    return found;
  }

  /** Plugs the focus back into its frames by the up-rules, which gives the configuration that a state stands for. */
  unwind(state: Live<State>): Live<State> {
    let current = state;
    for (const frame of framesOf(state.stack)) {
      const [rule] = this.tables.up.candidates(current);
      const next = rule && this.tables.up.apply(rule, current).at(0);
      if (!next) throw new Error(`no up-rule takes the frame ${frame.ctor.name} off the stack`);
      current = next;
    }
    return current;
  }
}

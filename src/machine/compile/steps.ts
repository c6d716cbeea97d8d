// The code for a step of the abstract machine within a loop over registers, and for the steps that are likely to follow it.
//
// `x + 1` pushes a frame, looks `x` up, pops the frame and adds. Written one after another, those steps need not make the
// frame at all: each matches on a description of what the one before would have built.
import { type Calls, Emitter, type Module } from '../../core/compile/emitter.js';
import { hasEffects } from '../../core/premises.js';
import { type Constructor, NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import { isNode, isVariable, matchTypeOf, type Term } from '../../term/term.js';
import type { MachineRule, RuleTable } from '../rule.js';
import { isFrame } from '../state.js';
import { emitStack } from './rules.js';

/** How many further steps one step may bring with it, over all its branches. */
export const FOLLOWERS = 10;
/** How many constructors a subterm is tested for, in the hope that it needs no frame. */
const GUESSES = 2;

/** Expressions for the focus and the stack. */
interface Registers {
  readonly term: string;
  readonly stack: string;
}

/** How often each rule has been used. */
export type Profile = (rule: MachineRule) => number;

export class Steps {
  private left = 0;

  constructor(
    private readonly module: Module,
    private readonly am: RuleTable,
    private readonly calls: Calls,
    /** For each component, whether it is changed in place. */
    private readonly inPlace: readonly boolean[],
    /** Without one, each step stands alone. */
    private readonly profile?: Profile,
  ) {}

  /** `rules` are filed under the state in the registers. The code falls through if none applies. */
  emit(rules: readonly MachineRule[]): string {
    return rules
      .map((rule) => {
        this.left = FOLLOWERS;
        return this.step(rule, { term: 'term', stack: 'stack' });
      })
      .join('\n');
  }

  /** Up to the last that has been used. Leaving out one before it could change which rule is taken. */
  used(rules: readonly MachineRule[]): readonly MachineRule[] {
    const { profile } = this;
    return profile ? rules.slice(0, rules.findLastIndex((rule) => profile(rule) > 0) + 1) : rules;
  }

  private step(rule: MachineRule, registers: Registers): string {
    const { module, profile } = this;
    const { from, to, conditions } = rule;
    const [label, at] = [module.temporary(), module.temporary()];
    const emitter = new Emitter(module, this.calls, `break ${label}`);
    const popsFrame = isFrame(from.stack);
    emitter.match(from.term, registers.term, !popsFrame);
    emitter.match(from.stack, registers.stack, popsFrame);
    if (emitter.isImpossible) return '';
    from.store.forEach((pattern, i) => emitter.match(pattern, `s${i}`));
    const owner = registers[popsFrame ? 'stack' : 'term'];
    emitter.lines.push(`const ${at} = ${module.described.get(owner)?.at ?? `${owner}.at`}, at = ${at};`);
    emitter.conditions(conditions, () => {
      for (const [i, part] of to.store.entries())
        if (part !== from.store[i])
          emitter.lines.push(`s${i} = ${emitter.build(part, this.inPlace[i] ? 'owner' : undefined)};`);
      emitter.describesAt = profile && at;
      const next = {
        term: emitter.build(to.term),
        stack: profile ? emitter.build(to.stack) : emitStack(rule, emitter, module),
      };
      const prints = hasEffects(conditions);
      const following = prints || !profile?.(rule) ? '' : this.after(to.term, next);
      return `counts[${this.am.rules.indexOf(rule)}]++;
        fuel--;
        ${following}
        term = ${next.term};
        stack = ${next.stack};
        ${prints ? "committed = world; if (world.output !== '') break steps;" : ''}
        continue steps;`;
    });
    return `${label}: {\nlet world = committed;\n${emitter.lines.join('\n')}\n}`;
  }

  /** The steps from a state whose focus is built from `template`, as far as they spare making a term. */
  private after(template: Term, next: Registers): string {
    const { described } = this.module;
    const [focus, frame] = [described.get(next.term)?.ctor, described.get(next.stack)?.ctor];
    const type = focus?.matchType ?? matchTypeOf(template);
    if (focus && type === NON_VALUE) return this.following(focus, next);
    if (!frame) return '';
    if (type === VALUE || type === SIGNAL) return this.following(frame, next);
    if (type !== NON_VALUE || !isVariable(template)) return '';
    return this.atomsAmong(template.sort.constructors)
      .map((ctor) => `if (${next.term}.ctor === ${this.module.constant(ctor)}) {\n${this.following(ctor, next)}\n}`)
      .join('\n');
  }

  private following(ctor: Constructor, registers: Registers): string {
    let code = '';
    for (const rule of this.used(this.am.filedUnder(ctor))) {
      if (this.left-- <= 0) break;
      const step = this.step(rule, registers);
      if (!step) this.left++;
      code += step;
    }
    return code;
  }

  /** The most used constructors that come to a value in one step, as a variable does. */
  private atomsAmong(constructors: readonly Constructor[]): Constructor[] {
    const usesOf = (ctor: Constructor): number => {
      const rules = this.used(this.am.filedUnder(ctor));
      const isAtom =
        ctor.matchType === NON_VALUE && rules.every(({ to }) => !isNode(to.stack) && matchTypeOf(to.term) === VALUE);
      return isAtom ? rules.reduce((sum, rule) => sum + (this.profile as Profile)(rule), 0) : 0;
    };
    return constructors
      .filter(usesOf)
      .sort((a, b) => usesOf(b) - usesOf(a))
      .slice(0, GUESSES);
  }
}

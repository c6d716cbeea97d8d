// One step of the store-passing machine, by the rules of the language's abstract machine.
import type { MachineRule } from '../../../machine/rule.js';
import { isFrame } from '../../../machine/state.js';
import type { Position } from '../../../term/position.js';
import { type Constructor, NON_VALUE, VALUE } from '../../../term/sort.js';
import { type Term, type Variable, isNode, isVariable } from '../../../term/term.js';
import { CODE } from './contents.js';
import type { Bound, Interpreter, Semantics } from './interpreter.js';
import type { Built, Slot, Slots } from './slots.js';
import type { StateSpace } from './state-space.js';
import { type Abstract, constructorOf, positionIn } from './terms.js';

export interface Move {
  readonly rule: MachineRule;
  readonly term: Slot;
  readonly store: readonly Slot[];
  /** Its first field is not set. */
  readonly pushed: Built | undefined;
  /** Code that the step has taken out of a value, or out of the state, to run it. That makes the step a call. */
  readonly bodies: readonly Slot[];
}

export interface Attempt {
  /** The position of the term that is rewritten. */
  readonly at: Position | undefined;
  /** None if the state is stuck. */
  readonly move: Move | undefined;
}

/** The variables of a template that will be evaluated. */
function running(template: Term): Variable[] {
  if (isVariable(template)) return [template];
  const isValue = isNode(template) && template.ctor.matchType !== NON_VALUE && template.ctor.role === 'declared';
  return isNode(template) && !isValue && template.ctor.role !== 'update' ? template.args.flatMap(running) : [];
}

export class Stepper {
  private readonly bodies = new Map<MachineRule, Variable[]>();

  constructor(
    private readonly space: StateSpace,
    private readonly slots: Slots,
    private readonly interpreter: Interpreter,
    private readonly semantics: Semantics,
  ) {
    const isCode = (variable: Variable): boolean =>
      space.contents.of(variable).has(CODE) && !(variable.sort.steps && variable.matchType === VALUE);
    for (const rule of space.machines.am.rules) {
      // A term that saves a table of functions does not run them.
      const isSaved = (variable: Variable): boolean => !variable.sort.steps && rule.from.store.includes(variable);
      this.bodies.set(
        rule,
        running(rule.to.term).filter((variable) => isCode(variable) && !isSaved(variable)),
      );
    }
  }

  /**
   * `frame` is the top of the stack if `focus` is a result, and is then popped. The rules are tried in order, which
   * finds out whether the state is stuck; and each that an earlier one may hide is also tried alone.
   */
  step(focus: Slot, store: readonly Slot[], frame: Abstract | undefined): Attempt {
    const { slots, space } = this;
    const rewritten = frame ?? slots.shape(focus);
    const at = positionIn(rewritten);
    const rules = space.machines.am.filedUnder(constructorOf(rewritten) as Constructor);
    const alone = slots.choose([undefined, ...rules.filter((rule) => space.overlaps.alternatives.has(rule))]);
    const move = this.first(alone ? [alone] : rules, focus, store, frame, at);
    return alone && !move ? slots.abandon() : { at, move };
  }

  /** Pops `frame` and puts `focus` back in its place, done or not, so that a rule further out can be tried. */
  leave(focus: Slot, store: readonly Slot[], frame: Abstract): Attempt {
    const rule = this.space.overlaps.upRules.get(constructorOf(frame) as Constructor) as MachineRule;
    const at = positionIn(frame);
    return { at, move: this.first([rule], focus, store, frame, at) };
  }

  private first(
    rules: readonly MachineRule[],
    focus: Slot,
    store: readonly Slot[],
    frame: Abstract | undefined,
    at: Position | undefined,
  ): Move | undefined {
    const { slots, interpreter } = this;
    const captured = frame ? slots.table.partsOf(frame).map((part) => slots.of(part)) : [];
    for (const rule of rules) {
      const { from, conditions, to } = rule;
      const bound: Bound = new Map();
      const applies = (): true | undefined =>
        (interpreter.match(from.term, focus, bound) &&
          (!isFrame(from.stack) || interpreter.matchAll(from.stack.args.slice(1), captured.slice(1), bound)) &&
          interpreter.matchAll(from.store, store, bound) &&
          interpreter.meetAll(conditions, bound, at)) ||
        undefined;
      if (!this.semantics.attempt(applies)) continue;
      const build = (template: Term): Slot => interpreter.build(template, bound, at);
      const bodies = (this.bodies.get(rule) ?? [])
        .map(build)
        .filter(({ holder, built }) => holder !== undefined && !built);
      const pushed = isFrame(to.stack) ? build(to.stack).built : undefined;
      return { rule, term: build(to.term), store: to.store.map(build), pushed, bodies };
    }
    return undefined;
  }
}

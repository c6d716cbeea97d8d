// Refocusing (Danvy and Nielsen): rules that split a term into a context and a redex, as rules for the redex alone. The
// machine's stack is then the context. `E[l] --> E[r]` is `l --> r` under the frames of `E`, and any other use of a context
// reads or replaces the stack.
import type { Context, ContextFrame } from '../../core/contexts.js';
import { IS_NON_VALUE } from '../../core/guards.js';
import type { Condition, Language, Premise, Rule, Step } from '../../core/language.js';
import { isGuard, isStep, mapRule, partsOf, rootOf, termsOf } from '../../core/premises.js';
import { forEachRoot, untilValue } from '../../lower/rules.js';
import { fresh } from '../../lower/straighten.js';
import { groupBy, obtain } from '../../term/collections.js';
import { allEqual } from '../../term/compare.js';
import { Numbering } from '../../term/intern.js';
import { once } from '../../term/once.js';
import { printTerm } from '../../term/print.js';
import { NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import { type Node, type Term, type Variable, isNode, isVariable, matchTypeOf, variable } from '../../term/term.js';
import { renamingOf, substitute, unify } from '../../term/unify.js';
import { variablesOf } from '../../term/walk.js';
import { EMPTY, K, STACK } from '../state.js';
import { capturing, capturingUpTo, within } from './stacks.js';

/** A rule as a machine needs it. */
export interface RedexRule extends Rule {
  /** What it asks of the stack `K`, or takes from it. */
  readonly onStack?: readonly Condition[];
  /** The stack that it leaves, if that is another. */
  readonly stack?: Term;
  /** It captures, drops or replaces a context. */
  readonly control?: true;
}

export interface Refocused {
  readonly rules: readonly RedexRule[];
  /** A rule that cannot be refocused. The rules are then as they are written. */
  readonly obstacle?: Rule;
}

const contextOf = (premise: Premise, name: string): Context | undefined =>
  premise.kind === 'condition' && premise.callee.kind === 'guard' && premise.callee.name === name
    ? premise.callee.context
    : undefined;
const replacing = <R extends Rule>(rule: R, old: Term, term: Term): R => ({
  ...rule,
  ...mapRule(rule, (each) => substitute(each, new Map([[old as Variable, term]]))),
});
const mentions = ({ premises, to }: Rule, term: Term): boolean =>
  variablesOf([...premises.flatMap(termsOf), ...partsOf(to)]).includes(term as Variable);

/** The same for two rules that differ only in the names of their variables. */
function shapeOf({ from, premises, to }: Rule): string {
  const numbers = new Numbering<Variable>();
  const own = premises.filter((premise) => !isGuard(premise, IS_NON_VALUE));
  const terms = [...partsOf(from), ...own.flatMap(termsOf), ...partsOf(to)];
  const texts = terms.map((term) => printTerm(term, { variable: (each) => `?${numbers.of(each)}:${each.matchType}` }));
  return [...own.map((premise) => (isStep(premise) ? premise.kind : premise.callee.name)), ...texts].join(' ');
}

function congruenceOf({ text, place, hole, matched, built }: ContextFrame, { components }: Language): Rule {
  const [before, after] = [0, 1].map(() => components.map(({ name, sort }) => fresh(name, sort)));
  const [inner, result] = [fresh(hole.name, hole.sort, NON_VALUE), fresh(`${hole.name}'`, hole.sort)];
  const common = { name: text, place, written: false, frame: true } as const;
  const left = replacing(
    {
      ...common,
      from: { term: matched.pattern, store: before },
      premises: matched.conditions,
      to: { term: built.template, store: after },
    },
    hole,
    inner,
  );
  const right = replacing(
    { ...left, premises: built.conditions, to: { term: built.template, store: after } },
    hole,
    result,
  );
  const step: Step = {
    kind: 'step',
    from: { term: inner, store: before },
    to: { term: result, store: after },
    sort: hole.sort,
  };
  return untilValue({ ...left, premises: [...left.premises, step, ...right.premises], to: right.to });
}

/** A rule for whole programs, with its redex for a left side. Unless it `keeps` the context, its right side is a whole program. */
interface Local {
  readonly rule: Rule;
  readonly context: Context;
  readonly split: Condition;
  readonly keeps: boolean;
}

function localOf(whole: Rule): Local {
  const premises = whole.premises.filter((premise, i) => i > 0 || !isGuard(premise, IS_NON_VALUE));
  const [split, last] = [premises[0] as Condition, premises[premises.length - 1]];
  const [around, redex] = (split.result as Node).args;
  const keeps =
    !!contextOf(last, 'plug') && last.kind === 'condition' && last.args[0] === around && last.result === whole.to.term;
  const to = keeps ? { ...whole.to, term: (last as Condition).args[1] } : whole.to;
  const rule = {
    ...whole,
    whole: undefined,
    from: { ...whole.from, term: redex },
    premises: premises.slice(1, keeps ? -1 : undefined),
    to,
  };
  return { rule, context: contextOf(split, 'split') as Context, split, keeps };
}

/** `E[e] --> E[e']` if `e --> e'`, which says what `evaluate in E` does. */
function isCongruence({ rule: { from, premises, to }, keeps }: Local): boolean {
  const [step] = premises;
  return (
    keeps &&
    premises.length === 1 &&
    isStep(step) &&
    isVariable(from.term) &&
    isVariable(to.term) &&
    allEqual([...partsOf(from), ...partsOf(to)], [...partsOf(step.from), ...partsOf(step.to)])
  );
}

class Refocusing {
  /** The rules that push a frame, by their shapes. */
  private readonly frames = new Map<string, Rule>();
  /** The frames that only rules for whole programs may stand under. */
  private readonly hidden = new Set<Rule>();
  private readonly locals: Local[];
  private readonly ordinary: Rule[];

  constructor(private readonly language: Language) {
    this.ordinary = language.rules.filter(({ whole }) => !whole);
    this.locals = [
      ...groupBy(
        language.rules.filter(({ whole }) => whole),
        ({ name }) => name,
      ).values(),
    ].map(([first]) => localOf(first));
    for (const rule of this.ordinary.filter(({ premises }) => premises.some(isStep)))
      this.frames.set(shapeOf(rule), rule);
    for (const { context } of this.locals)
      for (const rule of context.frames.map((frame) => congruenceOf(frame, language)))
        obtain(this.frames, shapeOf(rule), () => (this.hidden.add(rule), rule));
  }

  result(): Refocused {
    const { ordinary, locals, hidden, language } = this;
    const obstacle = locals.find((local) => !this.canRefocus(local))?.rule;
    if (obstacle) return { rules: language.rules, obstacle };
    const added = [...hidden];
    if (locals.some(isCongruence)) hidden.clear();
    const pushing = [...this.frames.values()];
    const visible = pushing.filter((rule) => !hidden.has(rule));
    const rules = [
      ...added,
      ...ordinary.map((rule) =>
        pushing.includes(rule) ? rule : this.confined(this.delimited(rule), visible, 'evaluation frames'),
      ),
      ...locals.filter((local) => !isCongruence(local)).flatMap((local) => this.atRedex(local)),
    ];
    return {
      rules:
        rules.length === language.rules.length && rules.every((rule, i) => rule === language.rules[i])
          ? language.rules
          : rules,
    };
  }

  /** None for a frame that the machine does not have. */
  private framesOf({ frames }: Context): (Rule | undefined)[] {
    return frames.map((frame) => this.frames.get(shapeOf(congruenceOf(frame, this.language))));
  }

  private canRefocus(local: Local): boolean {
    const { rule, context, split } = local;
    const steps = ({ hole, matched }: ContextFrame): boolean =>
      hole.sort.steps && !!(matchTypeOf(matched.pattern) & NON_VALUE);
    if (split.sorts[0] !== this.language.program || !context.frames.every(steps)) return false;
    if (isCongruence(local)) return new Set(this.framesOf(context)).size === this.frames.size;
    const type = matchTypeOf(rule.from.term);
    if (rule.premises.some(isStep)) return false;
    if (type === SIGNAL) return !mentions(rule, (split.result as Node).args[0]);
    return isVariable(rule.from.term) ? !!(type & NON_VALUE) : type === NON_VALUE;
  }

  /** `rule`, for a stack of `frames` only. */
  private confined(rule: RedexRule, frames: readonly (Rule | undefined)[], what: string): RedexRule {
    if (new Set(frames).size === this.frames.size) return rule;
    return { ...rule, onStack: [...(rule.onStack ?? []), within(new Set(frames), what, rule.stack ?? K)] };
  }

  /** `C(…, F[p], …)` as a rule for `p`, if the machine goes down to it. */
  private delimited(rule: Rule): RedexRule {
    const split = rule.premises.find((premise) => contextOf(premise, 'split')) as Condition | undefined;
    if (!split || rule.premises.some(isStep) || !isVariable(split.args[0])) return rule;
    const [context, [around, redex]] = [contextOf(split, 'split') as Context, (split.result as Node).args];
    const frames = this.framesOf(context);
    const delimiters = [...this.frames.values()].filter(({ from, premises }) => {
      const [step] = premises;
      const unifier =
        isStep(step) && isVariable(step.from.term) && premises.length === 1
          ? unify([from.term], [rule.from.term])
          : undefined;
      const hole = unifier && substitute((step as Step).from.term, unifier);
      return isVariable(hole) && hole === substitute(split.args[0], unifier as Map<Variable, Term>);
    });
    if (matchTypeOf(redex) !== NON_VALUE || !isNode(redex) || delimiters.length === 0 || frames.includes(undefined))
      return rule;
    const stack = variable("k'", STACK, VALUE);
    const capture = capturingUpTo(
      context,
      new Set(frames),
      new Set(delimiters),
      [around, rule.from.term, stack],
      redex.ctor.sort,
    );
    const premises = rule.premises.filter((premise) => premise !== split && !isGuard(premise, IS_NON_VALUE));
    return { ...rule, from: { ...rule.from, term: redex }, premises, onStack: [capture], stack, control: true };
  }

  private atRedex({ rule: written, context, split, keeps }: Local): RedexRule[] {
    const [around] = (split.result as Node).args;
    const frames = this.framesOf(context) as Rule[];
    const inside = (split.result as Node).ctor.fields[1].sort;
    const fits = ({ premises }: Rule): boolean =>
      !keeps || matchTypeOf(written.to.term) === SIGNAL || premises.find(isStep)?.sort === inside;
    const instances =
      matchTypeOf(written.from.term) === SIGNAL
        ? frames.filter(fits).flatMap((frame) => inFrame(written, frame, keeps))
        : forEachRoot(written).map(untilValue);
    return instances.map((instance) => {
      const rule = this.confined(this.delimited(instance), frames, context.sort.name);
      const capture = mentions(rule, around)
        ? [capturing(context, rule.stack ?? K, around, [rootOf(instance).sort, split.sorts[0]])]
        : [];
      if (keeps && capture.length === 0) return rule;
      return {
        ...rule,
        onStack: [...(rule.onStack ?? []), ...capture],
        stack: keeps ? rule.stack : EMPTY,
        control: true,
      };
    });
  }
}

/** A machine does not go down to a signal, so a rule for one in a context is a rule for each frame around it. */
function inFrame(rule: Rule, written: Rule, keeps: boolean): Rule[] {
  const renaming = renamingOf([...partsOf(written.from), ...written.premises.flatMap(termsOf)]);
  const frame = mapRule(written, (term) => substitute(term, renaming));
  const index = frame.premises.findIndex(isStep);
  const { from, to } = frame.premises[index] as Step;
  if (!isVariable(from.term) || (isNode(rule.from.term) && !from.term.sort.signals.has(rule.from.term.ctor))) return [];
  const filled = replacing(replacing(frame, from.term, rule.from.term), to.term, rule.to.term);
  return [
    {
      ...rule,
      from: { ...rule.from, term: filled.from.term },
      premises: [
        ...filled.premises.slice(0, index),
        ...rule.premises,
        ...(keeps ? filled.premises.slice(index + 1) : []),
      ],
      to: keeps ? { ...rule.to, term: filled.to.term } : rule.to,
    },
  ];
}

export const refocused = once((language: Language): Refocused =>
  language.contexts.length === 0 ? { rules: language.rules } : new Refocusing(language).result(),
);

/** The rules by their redexes. They are the language's own unless one splits a term into a context. */
export const redexRules = (language: Language): readonly RedexRule[] => refocused(language).rules;

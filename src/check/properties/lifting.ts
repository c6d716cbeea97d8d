// Lemmas 5.2, 5.3 and C.2: a step of a state is matched by a step of any state that covers it.
import { defaultBeta } from '../../abstract/beta.js';
import { coversState } from '../../abstract/order.js';
import type { Rewrite } from '../../abstract/rewrite.js';
import { blurState } from '../../generate/blur.js';
import { unwound } from '../../machine/derive/lists.js';
import type { MachineRule } from '../../machine/rule.js';
import { type State, mapState } from '../../machine/state.js';
import { machineTrace } from '../../machine/run/trace.js';
import { equal } from '../../term/compare.js';
import { type Bindings, match, update } from '../../term/match.js';
import { isNode, isVariable, list, type Term } from '../../term/term.js';
import { childrenOf, fold, withChildren } from '../../term/walk.js';
import { orderLaws } from '../graphs/order-laws.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import { withoutGraphs } from '../subject.js';

const OPEN_STEPS = 20;

/** Fills in the variables of `term`, and carries out the map updates that were waiting for them. */
function filled(term: Term, terms: Bindings): Term {
  return fold<Term, Term>(term, (part) => {
    if (isVariable(part)) return { result: terms.get(part) ?? part };
    const combine = (children: Term[]): Term => {
      const whole = withChildren(part, children);
      return isNode(whole) && whole.ctor.role === 'update' ? update(whole) : whole;
    };
    return { parts: childrenOf(part), combine };
  });
}

/** What a narrowing step gives for the terms that were `hidden`, if they meet its assumptions. */
function instanceOf({ assumptions, state }: Rewrite, hidden: Bindings): State[] {
  const terms = new Map(hidden);
  const holds = assumptions.every(({ variable, shape, differs }) => {
    const term = terms.get(variable) as Term;
    if (isNode(shape) && shape.ctor.role === 'reverse')
      return match(shape.args[0], unwound(term, list(variable.sort, [])) as Term, terms);
    return differs ? !equal(shape, term) : match(shape, term, terms);
  });
  return holds ? [mapState(state, (term) => filled(term, terms))] : [];
}

export const lifting: Property = {
  name: 'lifting',
  open: true,
  skip: withoutGraphs,
  check: (trial, { language, machines: { am }, rewriter, views }) => {
    const random = trial.random();
    const stack = trial.source.open && trial.stack(am.rules, random);
    // An open term only supplies states to try, so the end of its first steps is no limit.
    const run = stack ? machineTrace(am, { ...trial.start, stack }, OPEN_STEPS).run : trial.run;
    const order = orderLaws(random.pick(run).state, language, trial, random);
    if (typeof order !== 'string') return order;

    return forAll(run.slice(0, -1), ({ state }, index) => {
      const { beta } = random.pick(views).transitions.abstraction;
      const lifts = (
        kind: string,
        rule: MachineRule,
        [lower, upper]: State[],
        next: State,
        above: readonly State[],
      ): Verdict => {
        if (above.some((candidate) => coversState(candidate, next))) return 'held';
        const explanation = rows(
          `${kind} by rule ${rule.name} misses a step`,
          ['the state', trial.show(lower)],
          ['steps to', trial.show(next)],
          ['but the state above it', trial.show(upper)],
          ['steps to', above.map((candidate) => trial.show(candidate)).join(' or ') || 'nothing'],
        );
        return { kind, explanation, rules: rule.origins, step: index + 1 };
      };
      const steps = (rule: MachineRule, from: State): State[] =>
        rewriter(rule, from, beta).map((rewrite) => rewrite.state);

      const hidden: Bindings = new Map();
      const [blurred, symbolic] = [blurState(state, language, random), blurState(state, language, random, hidden)];
      const coarser = blurState(blurred, language, random);
      const concrete = forAll(am.moves(state), ({ rule, state: next }) => {
        const narrowed = rewriter(rule, symbolic, defaultBeta).flatMap((rewrite) => instanceOf(rewrite, hidden));
        const rewritten = lifts('abstract rewriting', rule, [state, blurred], next, steps(rule, blurred));
        return rewritten === 'held' ? lifts('narrowing', rule, [state, symbolic], next, narrowed) : rewritten;
      });
      if (concrete !== 'held') return concrete;
      const abstract = forAll([...am.candidates(state), random.pick(am.rules)], (rule) =>
        forAll(steps(rule, blurred), (next) =>
          lifts('coarser rewriting', rule, [blurred, coarser], next, steps(rule, coarser)),
        ),
      );
      return abstract === 'discarded' ? concrete : abstract;
    });
  },
};

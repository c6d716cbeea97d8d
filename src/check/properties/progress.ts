// Assumption 1: a term that is not a result can step, unless it is a plain run-time type error.
import { type Solution, firstSolution } from '../../core/evaluate.js';
import { ALL_VALUES } from '../../core/guards.js';
import type { Condition, Config, Language, Rule } from '../../core/language.js';
import { isStep, partsOf, rootOf } from '../../core/premises.js';
import type { Sos } from '../../core/sos.js';
import { contextLine, evaluationContext, IN_CONTEXT } from '../../machine/explain/contexts.js';
import { briefTerm } from '../../term/brief.js';
import { explainStuck, ruleLines } from '../../machine/explain/explain.js';
import type { Live } from '../../machine/state.js';
import { innermostStuck } from '../../machine/explain/stuck.js';
import { type Bindings, build, match } from '../../term/match.js';
import { once } from '../../term/once.js';
import { type Constructor, NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import {
  isNode,
  isResult,
  isVariable,
  matchTypeOf,
  matchTypeOfAll,
  type Node,
  partsAwaited,
  type Term,
  unlist,
} from '../../term/term.js';
import { subterms, variablesOf } from '../../term/walk.js';
import { runTo, scheduleTo } from '../counterexample-trace.js';
import { type Fault, type Property, forAll, rows } from '../property.js';

/** The constructors that some rule is for. One in a context's hole, or on the way there, has the rule that consumes it. */
const withRules = once((language: Language): Set<Constructor> => {
  const rootsIn = (terms: readonly Term[]): Constructor[] =>
    terms.flatMap(subterms).flatMap((term) => (isNode(term) ? term.ctor : []));
  const found = language.rules.flatMap((rule) => {
    const patterns = rule.premises.filter(
      (premise) => premise.kind === 'condition' && 'inPattern' in premise.callee,
    ) as Condition[];
    const consumed = patterns.flatMap(({ callee, result }) => {
      const context = callee.kind === 'guard' ? callee.context : undefined;
      const redex = context && (result as Node).args[1];
      const frames =
        context?.frames.flatMap(({ matched }) => [matched.pattern, ...matched.conditions.map((each) => each.result)]) ??
        [];
      return [
        ...rootsIn(frames),
        ...(isNode(redex)
          ? [redex.ctor]
          : isVariable(redex) && !rule.premises.some(isStep)
            ? redex.sort.constructors
            : []),
      ];
    });
    // Threads that meet are consumed together, by a rule for what holds them.
    const isDeep = rule.frame ?? language.withoutMachine?.why === 'nondeterministic';
    const own = rule.whole
      ? []
      : isDeep
        ? rootsIn([rule.from.term, ...patterns.map(({ result }) => result)])
        : [rootOf(rule)];
    return [...own, ...consumed];
  });
  return new Set(found);
});

function lacksRule(language: Language, ctor: Constructor): boolean {
  return ctor.matchType === NON_VALUE && !ctor.variable && !withRules(language).has(ctor);
}

function noRule(language: Language, ctor: Constructor): Fault {
  const place = language.places.get(ctor);
  const explanation = `\`${ctor.name}\` (line ${place?.line}) has no rule; give it one, or mark it \`value\``;
  return { kind: ctor.name, explanation, rules: [] };
}

/** Matches, but lets pass a non-value where a value is demanded and a signal where a step is, and notes them in `gaps`. */
function nearlyMatch(pattern: Term, term: Term, bindings: Bindings, gaps: Term[]): boolean {
  const [demanded, found] = [matchTypeOf(pattern), matchTypeOf(term)];
  if (
    (demanded === VALUE && found === NON_VALUE) ||
    (isVariable(pattern) && demanded === NON_VALUE && found === SIGNAL)
  ) {
    return gaps.push(term) > 0;
  }
  if (!isNode(pattern)) return match(pattern, term, bindings);
  return (
    isNode(term) &&
    term.ctor === pattern.ctor &&
    pattern.args.every((arg, i) => nearlyMatch(arg, term.args[i], bindings, gaps))
  );
}

/** The part that keeps a term with a `when` from being a value. */
function firstUnfinished(whole: Term): Term {
  const part = isNode(whole) ? partsAwaited(whole)?.find((each) => matchTypeOfAll(each) !== VALUE) : undefined;
  return part === undefined
    ? whole
    : isNode(part) && part.ctor.role === 'cons'
      ? (unlist(part).items.find((item) => matchTypeOfAll(item) !== VALUE) ?? part)
      : part;
}

/** What should step `gap` where it stands in `stuck`. */
function missingStep(language: Language, stuck: Node, gap: Term): string {
  const context = evaluationContext(language);
  if (!context) return 'no rule steps it there; a congruence rule is missing';
  const holds = (arg: Term): boolean => isNode(arg) && arg.ctor.role === 'cons' && unlist(arg).items.includes(gap);
  const { name } = context.sort;
  const args = stuck.args.map((arg) => (arg === gap ? name : holds(arg) ? `[..vs, ${name}, .._]` : '_'));
  const frame = args.some((arg) => arg !== '_') ? `, such as \`${stuck.ctor.name}(${args.join(', ')})\`` : '';
  return `${contextLine(context)} has no frame for that place${frame}`;
}

/** The subterms that alone keep `rule` from applying. Premises that depend on them get the benefit of the doubt. */
function gapsOf(rule: Rule, stuck: Live<Config>): Term[] {
  const [bindings, gaps, parts] = [new Map() as Bindings, [] as Term[], partsOf(stuck)];
  if (!partsOf(rule.from).every((pattern, i) => nearlyMatch(pattern, parts[i], bindings, gaps))) return [];
  let known: Solution | undefined = { bindings, world: stuck.world };
  for (const premise of rule.premises) {
    if (premise.kind === 'step' || !known || premise.callee === IN_CONTEXT) break;
    const items = premise.callee === ALL_VALUES ? build(premise.args[0], known.bindings) : undefined;
    if (items !== undefined && !isVariable(items) && matchTypeOfAll(items) === NON_VALUE) {
      gaps.push(unlist(items).items.find((item) => matchTypeOfAll(item) !== VALUE) as Term);
      continue;
    }
    if (variablesOf(premise.args).every((variable) => known?.bindings.has(variable)))
      known = firstSolution([premise], known);
  }
  return known ? gaps : [];
}

function blame(language: Language, sos: Sos, stuck: Live<Config>): Fault | undefined {
  const term = stuck.term as Node;
  const { ctor } = term;
  const rules = sos.rulesFor(term);
  if (lacksRule(language, ctor)) return noRule(language, ctor);
  // A thread that waits for another would not step under any frame.
  const waits = (gap: Term): boolean =>
    language.withoutMachine?.why === 'nondeterministic' &&
    !isResult(gap) &&
    sos.steps({ ...stuck, term: gap }, 1, true).length === 0;
  for (const rule of rules.filter(({ written, frame }) => written || frame)) {
    const [gap] = gapsOf(rule, stuck);
    if (gap === undefined || waits(gap)) continue;
    const explanation =
      matchTypeOf(gap) === SIGNAL
        ? `the signal ${briefTerm(gap)} stands where rule \`${rule.name}\` steps, and no rule catches it or passes it on`
        : `${rule.frame ? 'the frame' : 'rule'} \`${rule.name}\` needs a value in place of ${briefTerm(gap)}, but ${missingStep(language, term, gap)}`;
    return { kind: `${ctor.name} ${matchTypeOf(gap)}`, explanation, rules: [rule] };
  }
  const part = ctor.when && firstUnfinished(term);
  if (part !== undefined && !waits(part)) {
    const explanation = `\`${ctor.name}\` is a value only when ${briefTerm(part)} is one, but ${missingStep(language, term, part)}`;
    return { kind: `${ctor.name} when`, explanation, rules: [] };
  }
  return language.total
    ? {
        kind: `${ctor.name} total`,
        explanation: 'the language is `total`, but no rule applies',
        rules: rules.filter(({ written }) => written),
      }
    : undefined;
}

export const progress: Property = {
  name: 'progress',
  inspect: ({ language }) => {
    const ctor = [...language.constructors.values()].find((candidate) => lacksRule(language, candidate));
    return ctor && noRule(language, ctor);
  },
  check: (trial, { language, machines: { bySubterms: sos } }) =>
    forAll(trial.reachable, (reached) => {
      const { from, depth, derivations } = reached;
      if (derivations.length > 0) return 'held';
      if (isResult(from.term)) return 'discarded';
      const stuck = innermostStuck(sos, from);
      const fault = blame(language, sos, stuck);
      if (!fault) return 'held';
      const summary = rows(
        fault.explanation,
        ['the run reaches', trial.show(from)],
        ['and is stuck at', briefTerm(stuck.term)],
      );
      const explanation = [
        summary,
        ...ruleLines(explainStuck(language, sos, stuck)),
        ...scheduleTo(trial, reached),
      ].join('\n');
      return { ...fault, explanation, step: depth + 1, trace: () => runTo(trial, reached) };
    }),
};

// Assumption 1: a term that is not a result can step, unless it is a plain run-time type error.
import { type Solution, firstSolution } from '../../core/evaluate.js';
import type { Config, Language, Rule } from '../../core/language.js';
import { partsOf, rootOf } from '../../core/premises.js';
import { briefTerm } from '../../term/brief.js';
import { explainStuck, ruleLines } from '../../machine/explain/explain.js';
import type { Live } from '../../machine/state.js';
import { innermostStuck } from '../../machine/explain/stuck.js';
import { type Bindings, match } from '../../term/match.js';
import { type Constructor, NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import { type Node, type Term, isNode, isResult, isVariable, matchTypeOf } from '../../term/term.js';
import { variablesOf } from '../../term/walk.js';
import { runTo } from '../counterexample-trace.js';
import { type Fault, type Property, forAll, rows } from '../property.js';

function lacksRule(language: Language, ctor: Constructor): boolean {
  return ctor.matchType === NON_VALUE && !ctor.variable && !language.rules.some((rule) => rootOf(rule) === ctor);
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

/** The subterms that alone keep `rule` from applying. Premises that depend on them get the benefit of the doubt. */
function gapsOf(rule: Rule, stuck: Live<Config>): Term[] {
  const [bindings, gaps, parts] = [new Map() as Bindings, [] as Term[], partsOf(stuck)];
  if (!partsOf(rule.from).every((pattern, i) => nearlyMatch(pattern, parts[i], bindings, gaps))) return [];
  let known: Solution | undefined = { bindings, world: stuck.world };
  for (const premise of rule.premises) {
    if (premise.kind === 'step' || !known) break;
    if (variablesOf(premise.args).every((variable) => known?.bindings.has(variable)))
      known = firstSolution([premise], known);
  }
  return known ? gaps : [];
}

function blame(language: Language, rules: readonly Rule[], stuck: Live<Config>): Fault | undefined {
  const { ctor } = stuck.term as Node;
  if (lacksRule(language, ctor)) return noRule(language, ctor);
  for (const rule of rules.filter(({ written }) => written)) {
    const [gap] = gapsOf(rule, stuck);
    if (gap === undefined) continue;
    const explanation =
      matchTypeOf(gap) === SIGNAL
        ? `the signal ${briefTerm(gap)} stands where rule \`${rule.name}\` steps, and no rule catches it or passes it on`
        : `rule \`${rule.name}\` needs a value in place of ${briefTerm(gap)}, but no rule steps it there; a congruence rule is missing`;
    return { kind: `${ctor.name} ${matchTypeOf(gap)}`, explanation, rules: [rule] };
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
  check: (trial, { language, machines: { sos } }) =>
    forAll(trial.reachable, (reached) => {
      const { from, depth, derivations } = reached;
      if (derivations.length > 0) return 'held';
      if (isResult(from.term)) return 'discarded';
      const stuck = innermostStuck(sos, from);
      const fault = blame(language, sos.rulesFor(stuck.term), stuck);
      if (!fault) return 'held';
      const summary = rows(
        fault.explanation,
        ['the run reaches', trial.show(from)],
        ['and is stuck at', briefTerm(stuck.term)],
      );
      const explanation = [summary, ...ruleLines(explainStuck(language, sos, stuck))].join('\n');
      return { ...fault, explanation, step: depth + 1, trace: () => runTo(trial, reached) };
    }),
};

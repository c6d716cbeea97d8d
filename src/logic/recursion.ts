// How the rules of judgments lead back to themselves, which decides how a search must treat them.
import type { Condition, Inference, Judgment } from '../core/language.js';
import { reachable } from '../term/collections.js';
import { equal } from '../term/compare.js';
import { once } from '../term/once.js';
import { type Term, isVariable } from '../term/term.js';
import { subterms } from '../term/walk.js';

/** The judgment that `premise` says holds, if it is of that kind. */
export function asserted({ callee }: Condition): Judgment | undefined {
  return callee.kind === 'guard' && callee.name !== 'not' ? callee.judgment : undefined;
}

/** The arguments of a premise that asserts a judgment. The result of a query is the last of them. */
export function argumentsOf({ callee, args, result }: Condition): readonly Term[] {
  return callee.name === 'query' ? [...args, result] : args;
}

/** Whether a premise can take its result apart into its arguments. */
export const canSplit = ({ callee }: Condition): boolean =>
  callee.kind === 'guard' && ['match', 'append', 'plug'].includes(callee.name);

/** The terms that are proper parts of a rule's conclusion, also by way of a list pattern, a context or an equation. */
const partsOfConclusion = once(({ conclusion, premises }: Inference): Term[] => {
  const [wholes, parts] = [[...conclusion], conclusion.flatMap((term) => subterms(term).slice(1))];
  for (const { callee, args, result } of premises.filter(canSplit)) {
    const [whole, pieces] = callee.name === 'match' ? [args[0], [result]] : [result, args];
    const among = [parts, wholes].find((terms) => terms.includes(whole));
    among?.push(...pieces);
    if (among) parts.push(...pieces.flatMap((term) => subterms(term).slice(1)));
  }
  return parts;
});

/** The places at which `premise` has a proper part of the conclusion, and so gets nearer to an end. */
export function descentsOf(rule: Inference, premise: Condition): number[] {
  const parts = partsOfConclusion(rule);
  return argumentsOf(premise).flatMap((arg, i) => (parts.some((part) => equal(part, arg)) ? [i] : []));
}

type Test = (rule: Inference, premise: Condition) => boolean;

/** The judgments that `start` leads to in one step or more, by the premises that pass `test`. */
function reachedBy(start: Judgment, test: Test): Set<Judgment> {
  const next = ({ rules }: Judgment): Judgment[] =>
    rules.flatMap((rule) =>
      rule.premises.flatMap((premise) =>
        asserted(premise) && test(rule, premise) ? (asserted(premise) as Judgment) : [],
      ),
    );
  return reachable(next(start), next);
}

const reached = once((start: Judgment) => reachedBy(start, () => true));

export function isRecursive(rule: Inference, premise: Condition): boolean {
  const judgment = asserted(premise);
  return !!judgment && reached(judgment).has(rule.judgment);
}

const staysLevel: Test = (rule, premise) => descentsOf(rule, premise).length === 0;

/** Like transitivity, it fits every goal, and leads back to its own judgment with nothing taken off. */
export const fitsEveryGoal = (rule: Inference): boolean =>
  rule.conclusion.every(isVariable) &&
  rule.premises.some((premise) => isRecursive(rule, premise) && staysLevel(rule, premise));

/** A goal may lead to itself. */
export const mayLoop = once((judgment: Judgment) => reachedBy(judgment, staysLevel).has(judgment));

/** Any goal may, so a search that goes depth first is of no use. */
export const alwaysLoops = once((judgment: Judgment) =>
  reachedBy(judgment, (rule, premise) => rule.conclusion.every(isVariable) && staysLevel(rule, premise)).has(judgment),
);

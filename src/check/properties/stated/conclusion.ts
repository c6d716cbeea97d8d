// What the conclusion of a stated property came to, beside what was expected.
import { resultsOf } from '../../../core/evaluate.js';
import { DIFFER, ENTRY, MATCH } from '../../../core/guards.js';
import type { Claim, Config } from '../../../core/language.js';
import { isCall, sidesOf } from '../../../core/premises.js';
import { furthestAttempt } from '../../../logic/derivation.js';
import { failedGoal, furthestLines } from '../../../logic/explain.js';
import { asValues } from '../../../logic/values.js';
import { explainStuck, ruleLines, whyNoResult } from '../../../machine/explain/explain.js';
import { type Exploration, isFinal } from '../../../machine/run/exploration.js';
import { Printer } from '../../../machine/explain/print.js';
import { type Bindings, build } from '../../../term/match.js';
import { showTerm } from '../../../term/print.js';
import { type Term, type Variable, isResult, isVariable } from '../../../term/term.js';
import { type Refusal, type Solver, live } from './claims.js';
import type { Subject } from '../../subject.js';
import type { Trial } from '../../trial.js';

const MAX_RESULTS = 3;

export interface Conclusion {
  readonly expected: string;
  readonly actual: string;
  /** Further lines. */
  readonly details: readonly string[];
}

function alternatives(texts: readonly string[]): string {
  const distinct = [...new Set(texts)].sort();
  const more = distinct.length - MAX_RESULTS;
  return distinct.slice(0, MAX_RESULTS).join(' or ') + (more > 0 ? ` or ${more} more` : '');
}

function endOf(exploration: Exploration, trial: Trial): string {
  const ends = [...exploration]
    .filter(isFinal)
    .map(({ from }) => trial.show(from) + (isResult(from.term) ? '' : ' (stuck)'));
  if (ends.length > 0) return alternatives(ends);
  const again = exploration.firstRun().run.at(-1)?.next[0];
  return `no end: the run comes back to ${again && trial.show(again.from)}`;
}

/** A call as it is written, with values for its variables. Straightening took the calls in its arguments out, into `claims`. */
function written(call: Claim, claims: readonly Claim[], bindings: Bindings): string {
  const earlier = claims.slice(0, claims.indexOf(call));
  const nameOf = (part: Variable): string => {
    const inner = earlier.find((claim) => 'result' in claim && claim.result === part);
    return inner ? written(inner, earlier, bindings) : showTerm(build(part, bindings));
  };
  const [name, args] =
    call.kind === 'condition'
      ? [call.callee === ENTRY ? 'get' : call.callee.name, call.args]
      : ['stuck', sidesOf(call).builds.slice(0, 1)];
  return `${name}(${args.map((arg) => showTerm(arg, { variable: nameOf })).join(', ')})`;
}

/** `claims` are those of the conclusion: its calls from the inside out, and last the claim that is written. */
export function conclusionOf(
  claims: readonly Claim[],
  { claim, known }: Refusal,
  solver: Solver,
  trial: Trial,
  { language, machines }: Subject,
): Conclusion {
  const { bindings, world } = known;
  const shown = (term: Term): string => showTerm(build(term, bindings));
  const pattern = ({ term, store }: Config): string =>
    new Printer(language, (part) => !isVariable(part)).bracketed({
      term: build(term, bindings),
      store: store.map((part) => build(part, bindings)),
    });
  const details = claims.slice(0, claims.indexOf(claim) + 1).flatMap((earlier) => {
    if (isCall(earlier) && earlier !== claim)
      return [`${written(earlier, claims, bindings)} is ${shown(earlier.result)}`];
    if (earlier.kind !== 'stuck') return [];
    const config = live(earlier.config, known);
    if (isResult(config.term)) return [];
    const steps = solver.successors(config).map(({ from }) => trial.show(from));
    if (steps.length > 0) return [`${trial.show(config)} steps to ${alternatives(steps)}`];
    const stuck = explainStuck(language, machines.bySubterms, config);
    return [stuck.reason, ...ruleLines(stuck)];
  });
  const cameTo = (expected: string, actual: string): Conclusion => ({ expected, actual, details });

  switch (claim.kind) {
    case 'run':
      return cameTo(
        `a run that reaches ${pattern(claim.to)}`,
        endOf(solver.exploration(live(claim.from, known)), trial),
      );
    case 'step': {
      const steps = solver.successors(live(claim.from, known)).map(({ from }) => trial.show(from));
      return cameTo(`a step to ${pattern(claim.to)}`, alternatives(steps) || 'no step');
    }
    case 'stuck':
      return cameTo(
        shown(claim.result),
        `${build(claim.result, bindings) !== true}, from ${written(claim, claims, bindings)}`,
      );
    case 'condition': {
      const { callee, args, result } = claim;
      if (callee === DIFFER) return cameTo(`anything but ${shown(args[1])}`, shown(args[0]));
      const given = args.map((arg) => build(arg, bindings));
      if (callee.kind === 'guard' && callee !== MATCH && callee !== ENTRY) {
        const { judgment } = callee;
        const furthest =
          judgment && furthestAttempt(judgment, [...given, ...asValues([build(result, bindings)])], world);
        if (!furthest) return cameTo(callee.written(args.map(shown), shown(result)), 'false');
        const { text, instead } = failedGoal(furthest, world);
        const lines = furthestLines(furthest, 1);
        details.push(...(lines.length > 1 ? ['the attempt that got furthest', ...lines] : []));
        return cameTo(text, instead ?? (furthest.judgment || furthest.attempts.length > 1 ? 'no derivation' : 'false'));
      }
      const results = [...resultsOf(claim, given, world)].map(({ term }) => showTerm(term));
      const expected = isVariable(result) && !bindings.has(result) ? 'a result' : shown(result);
      const why = results.length === 0 && isCall(claim) ? whyNoResult(language, claims, claim, bindings, world) : '';
      const source = callee === MATCH ? '' : `, from ${written(claim, claims, bindings)}${why}`;
      return cameTo(expected, (alternatives(results) || 'no result') + source);
    }
  }
}

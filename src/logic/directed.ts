// Whether some arguments of a judgment lead its search, so that it ends and gives the others. That asks less than a good
// mode does: `g ⊢ e : t` is led by `g` and `e` even if a rule guesses a type.
import { UPDATE } from '../core/guards.js';
import type { Condition, Inference, Judgment } from '../core/language.js';
import { termsOf } from '../core/premises.js';
import { type Term, type Variable, isVariable } from '../term/term.js';
import { variablesOf } from '../term/walk.js';
import { type Mode, type Moded, inMode } from './modes.js';
import { argumentsOf, asserted, canSplit, descentsOf, isRecursive } from './recursion.js';

function leads(rule: Inference, moded: Moded, assumed: Set<Moded>): boolean {
  const inputs = moded.inputs(rule.conclusion);
  const known = new Set(variablesOf(inputs));
  const isKnown = (term: Term): boolean => {
    const variables = variablesOf([term]);
    // A declared rule may extend a known context by a type that it guesses.
    return (
      variables.every((variable) => known.has(variable)) ||
      (rule.judgment.role === 'declared' && variables.some((variable) => known.has(variable)))
    );
  };
  const isReady = (premise: Condition): boolean =>
    !!asserted(premise) ||
    'isTest' in premise.callee ||
    premise.args.slice(0, premise.callee === UPDATE ? 2 : undefined).every(isKnown) ||
    (canSplit(premise) && isKnown(premise.result));
  const derived = new Set<Variable>();
  for (const left = [...rule.premises]; left.length > 0;) {
    const index = left.findIndex(isReady);
    if (index < 0) return false;
    const [premise] = left.splice(index, 1);
    const [judgment, args] = [asserted(premise), argumentsOf(premise)];
    if (judgment) {
      const descends = descentsOf(rule, premise).some((i) => isKnown(args[i]) && !derived.has(args[i] as Variable));
      // Like a big-step rule, it is for one form of term, and goes on with what it has worked out.
      const evaluates = !inputs.every(isVariable) && judgment === rule.judgment && moded.inputs(args).every(isKnown);
      if (isRecursive(rule, premise) && !descends && !evaluates && judgment === rule.judgment) return false;
      if (!isDirected(judgment, args.map(isKnown), assumed)) return false;
    } else if ('isTest' in premise.callee) continue;
    const gained = variablesOf(premise.callee === UPDATE ? [premise.result] : termsOf(premise));
    for (const variable of gained) if (!known.has(variable) && known.add(variable) && judgment) derived.add(variable);
  }
  return true;
}

export function isDirected(judgment: Judgment, mode: Mode, assumed = new Set<Moded>()): boolean {
  const moded = inMode(judgment, mode);
  if (assumed.has(moded) || mode.every(Boolean)) return true;
  if (!mode.some(Boolean)) return false;
  assumed.add(moded);
  if (judgment.role !== 'closure') return judgment.rules.every((rule) => leads(rule, moded, assumed));
  const step = asserted(judgment.rules[1].premises[1]) as Judgment;
  return mode[0] && isDirected(step, mode, assumed);
}

// Checks and lowers functions, the rules of judgments, and first values.
import { InputError } from '../term/errors.js';
import { build } from '../term/match.js';
import type { Sort } from '../term/sort.js';
import type { Term } from '../term/term.js';
import { variablesOf } from '../term/walk.js';
import { firstSolution } from '../core/evaluate.js';
import type { Clause, Condition, DefinedFunction, Inference } from '../core/language.js';
import { isCall, isPure, termsOf } from '../core/premises.js';
import { newWorld } from '../core/world.js';
import { scoped } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import { SortChecker } from '../syntax/sorts/checker.js';
import type { Application, ClauseSyntax, InferenceSyntax, JudgmentUse, TermSyntax } from '../syntax/syntax.js';
import { namesIn, termsIn } from '../syntax/walk.js';
import { refuseEffects } from './effects.js';
import { Relator, judgmentUsed } from './relations.js';
import { Straightener, outerNames } from './straighten.js';
import { warnOfVariables } from './warnings.js';

export function defineInference(
  { name, premises: written, conclusions }: InferenceSyntax,
  signature: Signature,
): Inference {
  const all = scoped(signature, [], [...conclusions, ...written]).premises;
  const [conclusion, premises] = [all[0] as JudgmentUse, all.slice(1)];
  if (conclusion.closure)
    throw new InputError('a closure has no rules of its own; write the rule for one step', conclusion.place);
  const checker = new SortChecker(signature, 'judgment');
  for (const premise of all) checker.premise(premise);
  checker.finish();
  for (const premise of all) refuseEffects(premise, signature);
  warnOfVariables(termsIn(premises), conclusion.args, checker, signature, true);

  const relator = new Relator(signature, checker);
  const { terms, calls, structure } = relator.terms(conclusion.args);
  const own = relator.premises(premises);
  // A call waits for its arguments anyway, but one that needs no premise may spare the search for them.
  const inPremises = variablesOf(own.flatMap(termsOf));
  const isLate = variablesOf(calls.flatMap(({ args }) => args)).some((each) => inPremises.includes(each));
  return {
    name: name.text,
    place: name,
    judgment: judgmentUsed(conclusion, signature),
    conclusion: terms,
    premises: [...relator.tests(outerNames(all)), ...structure, ...(isLate ? [...own, ...calls] : [...calls, ...own])],
  };
}

export function defineClause(syntax: ClauseSyntax, defined: DefinedFunction, signature: Signature): Clause {
  const { terms, premises } = scoped(signature, [syntax.head, syntax.result], syntax.premises);
  const [head, written] = [terms[0] as Application, terms[1]];
  const checker = new SortChecker(signature, 'function');
  checker.args(head, defined.parameters, 'pattern');
  for (const premise of premises) checker.premise(premise);
  checker.term(written, defined.result, 'term');
  checker.finish();
  warnOfVariables(termsIn(premises), terms, checker, signature);

  const straightener = new Straightener(signature, checker);
  const patterns = head.args.map((arg) => straightener.pattern(arg));
  straightener.premises(premises, namesIn([written]));
  const result = straightener.term(written);
  return { place: head.name, patterns, conditions: straightener.claims as Condition[], result };
}

export function firstValue(syntax: TermSyntax, sort: Sort, signature: Signature): Term {
  const checker = new SortChecker(signature, 'function');
  checker.term(syntax, sort, 'term');
  checker.finish();

  const straightener = new Straightener(signature, checker);
  const template = straightener.term(syntax);
  const conditions = straightener.claims as Condition[];
  if (!conditions.filter(isCall).every((call) => isPure(call.callee))) {
    throw new InputError('a first value cannot read or print', syntax.place);
  }
  const solution = firstSolution(conditions, { bindings: new Map(), world: newWorld() });
  if (solution) return build(template, solution.bindings);
  throw new InputError('a call in this first value has no result', syntax.place);
}

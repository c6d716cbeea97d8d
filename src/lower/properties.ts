// Checks and straightens the properties that a language states.
import type { Judgment, StatedProperty } from '../core/language.js';
import { isDirected } from '../logic/directed.js';
import { scoped } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import { SortChecker } from '../syntax/sorts/checker.js';
import type { InferenceSyntax, PremiseSyntax } from '../syntax/syntax.js';
import { flattened, termsIn } from '../syntax/walk.js';
import type { Term } from '../term/term.js';
import { isPurePremise } from './effects.js';
import { Relator } from './relations.js';
import { Straightener, outerNames } from './straighten.js';
import { warnOfVariables } from './warnings.js';

/** The premises that can be solved before any step is taken, and the variables that only a step gives. */
function beforeSteps(
  premises: readonly PremiseSyntax[],
  chosen: readonly string[],
  signature: Signature,
): [PremiseSyntax[], string[]] {
  const [early, known, late] = [[] as PremiseSyntax[], new Set(chosen), new Set<string>()];
  for (const premise of premises) {
    const names = outerNames([premise]);
    const isEarly = isPurePremise(premise, signature) && !names.some((name) => late.has(name));
    if (isEarly) early.push(premise);
    for (const name of names) if (!known.has(name)) (isEarly ? known : late).add(name);
  }
  return [early, [...late]];
}

export function defineProperty(syntax: InferenceSyntax, store: readonly Term[], signature: Signature): StatedProperty {
  const all = scoped(signature, [], [...syntax.premises, ...syntax.conclusions]).premises;
  const [above, below] = [all.slice(0, syntax.premises.length), all.slice(syntax.premises.length)];
  const checker = new SortChecker(signature, 'property');
  for (const premise of all) {
    checker.isAboveBar = above.includes(premise);
    checker.premise(premise);
  }
  checker.finish();
  warnOfVariables(termsIn(above), termsIn(below), checker, signature);

  const together = (premises: readonly PremiseSyntax[], first: readonly string[]): Judgment => {
    const names = [...new Set([...first, ...outerNames(premises)])];
    return new Relator(signature, checker).auxiliary(premises, names, names, syntax.name);
  };
  const [early, late] = beforeSteps(above, [...checker.quantified, ...checker.open], signature);
  // A case holds just enough of the judgments' variables for the premises to give the others, so that those follow when it shrinks.
  const pure = together(
    above.filter((premise) => isPurePremise(premise, signature)),
    [...checker.quantified, ...late, ...checker.open],
  );
  const given = checker.quantified.length + late.length;
  const enough = checker.open.findIndex((_, count) =>
    isDirected(
      pure,
      pure.parameters.map((_, i) => i < given + count),
    ),
  );
  const open = checker.open.slice(0, enough < 0 ? undefined : enough);
  const drawn = [...open, ...checker.quantified];

  const straightener = new Straightener(signature, checker, store);
  const quantified = drawn.map((name) => straightener.variable(name));
  straightener.premises(above, outerNames(all));
  const premises = straightener.claims.splice(0);
  straightener.premises(below, []);
  return {
    name: syntax.name.text,
    place: syntax.name,
    quantified,
    open: quantified.slice(0, open.length),
    goal: flattened(early).some(({ kind }) => kind === 'judgment') ? together(early, drawn) : undefined,
    named: [...straightener.variables.values()],
    premises,
    conclusion: straightener.claims,
  };
}

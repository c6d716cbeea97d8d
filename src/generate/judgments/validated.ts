// A language may validate a program before it runs it, so that one from the grammar gets no further. The theorems then
// get their programs from a stated property.
import { firstSolution } from '../../core/evaluate.js';
import type { Claim, Condition, Judgment, Language, StatedProperty } from '../../core/language.js';
import { judgmentsIn, premisesOf, withInner } from '../../core/premises.js';
import { newWorld } from '../../core/world.js';
import { LimitError } from '../../term/errors.js';
import { asCase, limits } from '../../term/limits.js';
import { build } from '../../term/match.js';
import { once } from '../../term/once.js';
import type { Term } from '../../term/term.js';
import { sourceGrammar } from '../grammar.js';

export type Validating = StatedProperty & { readonly goal: Judgment };

const isRun = (claim: Claim): claim is Claim & { kind: 'run' } => claim.kind === 'run';

/** The first property that runs one program, which it picks out by a judgment that the language's own rules ask for. */
export const validatingProperty = once((language: Language): Validating | undefined => {
  const asked = judgmentsIn(premisesOf(language));
  return language.properties.find(
    (property): property is Validating =>
      !!property.goal &&
      property.quantified.length === 1 &&
      property.quantified[0].sort === language.program &&
      property.premises.some(isRun) &&
      judgmentsIn(withInner(property.premises)).some(
        (judgment) => judgment.role === 'declared' && asked.includes(judgment),
      ),
  );
});

/** The program that the property runs for `term`, if it gets that far. */
export function programRunBy({ quantified, premises }: Validating, term: Term, language: Language): Term | undefined {
  const run = premises.find(isRun) as Claim & { kind: 'run' };
  const before = premises.slice(0, premises.indexOf(run));
  if (before.some(({ kind }) => kind !== 'condition')) return undefined;
  try {
    const start = { bindings: new Map([[quantified[0], term]]), world: newWorld('', limits['case-calls']) };
    const solution = asCase(() => firstSolution(before as Condition[], start));
    const program = solution && build(run.from.term, solution.bindings);
    return program !== undefined && run.sort === language.program && sourceGrammar(language).isSource(program)
      ? program
      : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

// A language's own properties: the conclusion holds whenever the premises do.
import type { Claim, Language, StatedProperty } from '../../../core/language.js';
import { callsOf, isCall, judgmentOf, withInner } from '../../../core/premises.js';
import { type Derivation, derivationsOf, rulesIn } from '../../../logic/derivation.js';
import { derivationLines } from '../../../logic/explain.js';
import { pathTo } from '../../../machine/run/exploration.js';
import { type Bindings, build, matchAll } from '../../../term/match.js';
import { showTerm } from '../../../term/print.js';
import { type Refusal, type Solution, Solver } from './claims.js';
import { conclusionOf } from './conclusion.js';
import { runTo, scheduleTo } from '../../counterexample-trace.js';
import { type Property, forAll, rows } from '../../property.js';

/** A property with no variables has only one case, which may take as long as this many others. */
const CASES_WORTH = 20;

/** Whether neither a variable nor the input can tell two cases apart. */
export function isClosed({ quantified, premises, conclusion }: StatedProperty, language: Language): boolean {
  const calls = [...callsOf(language), ...withInner([...premises, ...conclusion]).filter(isCall)];
  return (
    quantified.length === 0 &&
    calls.every(({ callee }) => callee.kind === 'defined' || callee.pure || callee.name === 'print')
  );
}

function derivationsFor(premises: readonly Claim[], { bindings, world }: Solution): Derivation[] {
  return premises.flatMap((claim) => {
    const judgment = judgmentOf(claim);
    if (!judgment || claim.kind !== 'condition') return [];
    return derivationsOf(
      judgment,
      [...claim.args, claim.result].map((term) => build(term, bindings)),
      world,
    );
  });
}

export function statedProperty(stated: StatedProperty): Property {
  const { name, place, quantified, named, premises, conclusion } = stated;
  const title = `\`${name}\` (line ${place.line})`;
  const heading =
    premises.length > 0 ? `the premises of ${title} hold, but its conclusion does not` : `${title} does not hold`;
  return {
    name,
    stated,
    check: (trial, subject) => {
      const bindings: Bindings = new Map();
      if (!matchAll(quantified, trial.terms, bindings)) return 'discarded';
      const maxSteps = trial.maxSteps * (isClosed(stated, subject.language) ? CASES_WORTH : 1);
      const solver = new Solver(
        subject.machines.sos,
        trial,
        maxSteps,
        conclusion,
        quantified.length > 0 ? premises : [],
      );
      return forAll(solver.solve(premises, { bindings, world: trial.start.world, runs: [] }), (solution) => {
        const [{ limitsReached }, { limit }] = [solver, trial];
        const refusals: Refusal[] = [];
        if (!solver.solve(conclusion, solution, (refusal, left) => (refusals[left] ??= refusal)).next().done) {
          // One way for the conclusion to hold is enough, whatever became of the others.
          trial.limit = limit;
          return 'held';
        }
        if (solver.limitsReached > limitsReached) return 'undecided';

        const furthest = refusals.find(Boolean) as Refusal;
        const { expected, actual, details } = conclusionOf(conclusion, furthest, solver, trial, subject);
        const values = [...solution.bindings]
          .filter(([variable]) => named.includes(variable))
          .map(([{ name }, term]) => [name, showTerm(term)] as const);
        const derivations = derivationsFor(premises, solution);
        const explanation = [
          rows(heading, ...values),
          ...(derivations.length > 0 ? ['the premises are derived so', ...derivationLines(derivations, 1)] : []),
          rows('the conclusion', ['expected', expected], ['came to', actual]),
          ...details,
          ...solution.runs.flatMap((last) => scheduleTo(trial, last)),
        ].join('\n');
        const steps = solution.runs.flatMap((last) => pathTo(last).slice(1));
        const [run, ...others] = solution.runs;
        return {
          kind: name,
          explanation,
          derivations,
          rules: [...new Set(steps.flatMap(({ rules }) => rules)), ...rulesIn(derivations)],
          step: steps.length > 0 ? steps.length : undefined,
          trace: run && others.length === 0 ? () => runTo(trial, run) : undefined,
        };
      });
    },
  };
}

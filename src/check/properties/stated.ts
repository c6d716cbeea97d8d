// A language's own properties: the conclusion holds whenever the premises do.
import { satisfy } from '../../language/evaluate.js';
import type { Claim, Config, Rule, StatedProperty } from '../../language/language.js';
import { buildConfig, matchConfig } from '../../language/premises.js';
import type { World } from '../../language/world.js';
import type { Derivation, Sos } from '../../machine/sos.js';
import type { Live } from '../../machine/state.js';
import { traceOf } from '../../machine/trace.js';
import { asCase } from '../../term/limits.js';
import { type Bindings, match, matchAll } from '../../term/match.js';
import { printTerm } from '../../term/print.js';
import { isResult } from '../../term/term.js';
import { type Property, forAll, rows } from '../property.js';
import { MAX_STEPS } from '../trial.js';

/** A way in which claims hold, with the steps that it took. */
interface Solution {
  readonly bindings: Bindings;
  readonly world: World;
  readonly steps: readonly (readonly Rule[])[];
}

class Solver {
  /** A run was cut off, so a solution may have been missed. */
  cutOff = false;

  constructor(private readonly sos: Sos) {}

  *solve([claim, ...rest]: readonly Claim[], known: Solution): Generator<Solution> {
    if (!claim) yield known;
    else for (const solution of this.solveOne(claim, known)) yield* this.solve(rest, solution);
  }

  private *solveOne(claim: Claim, known: Solution): Generator<Solution> {
    const live = (config: Config): Live<Config> => ({ ...buildConfig(config, known.bindings), world: known.world });
    if (claim.kind === 'step' || claim.kind === 'run') {
      for (const { config, taken } of this.reached(claim.kind, live(claim.from))) {
        const bindings = new Map(known.bindings);
        if (!matchConfig(claim.to, config, bindings)) continue;
        yield { bindings, world: config.world, steps: [...known.steps, ...taken.map(({ rules }) => rules)] };
      }
      return;
    }
    const bindings = new Map(known.bindings);
    if (claim.kind === 'stuck') {
      const config = live(claim.config);
      if (match(claim.result, !isResult(config.term) && asCase(() => this.sos.steps(config, 1)).length === 0, bindings))
        yield { ...known, bindings };
    } else {
      const world = asCase(() => satisfy(claim, bindings, known.world));
      if (world) yield { ...known, bindings, world };
    }
  }

  private reached(kind: 'step' | 'run', from: Live<Config>): { config: Live<Config>; taken: Derivation[] }[] {
    if (kind === 'step')
      return asCase(() => this.sos.steps(from)).map((derivation) => ({
        config: derivation.config,
        taken: [derivation],
      }));
    const { steps, status } = traceOf(this.sos, from, MAX_STEPS, 1);
    this.cutOff ||= status === 'limit';
    const taken = steps.map(({ derivations }) => derivations[0]);
    return [{ config: from, taken: [] }, ...taken.map(({ config }, i) => ({ config, taken: taken.slice(0, i + 1) }))];
  }
}

export function statedProperty(stated: StatedProperty): Property {
  const { name, place, quantified, named, premises, conclusion } = stated;
  return {
    name,
    stated,
    check: (trial, { machines: { sos } }) => {
      const bindings: Bindings = new Map();
      if (!matchAll(quantified, trial.terms, bindings)) return 'discarded';
      return forAll(new Solver(sos).solve(premises, { bindings, world: trial.start.world, steps: [] }), (solution) => {
        const solver = new Solver(sos);
        if (!solver.solve(conclusion, solution).next().done) return 'held';
        if (solver.cutOff) return 'discarded';
        const values = [...solution.bindings]
          .filter(([variable]) => named.includes(variable))
          .map(([{ name }, term]) => [name, printTerm(term)] as const);
        const explanation = rows(
          `the premises of \`${name}\` (line ${place.line}) hold, but its conclusion does not`,
          ...values,
        );
        const { steps } = solution;
        return { kind: name, explanation, rules: steps.flat(), step: steps.length > 0 ? steps.length : undefined };
      });
    },
  };
}

// Finds the ways in which the premises or the conclusion of a stated property hold.
import { countingClauses } from '../../../core/clauses.js';
import { solutionsOf } from '../../../core/evaluate.js';
import type { Claim, Config } from '../../../core/language.js';
import { buildConfig, matchConfig } from '../../../core/premises.js';
import type { World } from '../../../core/world.js';
import {
  type Reached,
  Exploration,
  FREE_STEPS,
  WORK_PER_STEP,
  tooLong,
  unexplored,
} from '../../../machine/run/exploration.js';
import type { Sos } from '../../../machine/run/sos.js';
import type { Live } from '../../../machine/state.js';
import { LimitError } from '../../../term/errors.js';
import { asCase } from '../../../term/limits.js';
import { type Bindings, match } from '../../../term/match.js';
import { isResult } from '../../../term/term.js';
import type { Trial } from '../../trial.js';
import { Usage } from '../../usage.js';

/** A claim is tried for each solution of those before it, so one case may spend this many times what one run may. */
const RUNS_PER_CASE = 10;

/** A way in which claims hold. `runs` has the end of each run that they took. */
export interface Solution {
  readonly bindings: Bindings;
  readonly world: World;
  readonly runs: readonly Reached[];
}

/** The claim that has no solution, when those before it hold as in `known`. */
export interface Refusal {
  readonly claim: Claim;
  readonly known: Solution;
}

export const live = (config: Config, { bindings, world }: Solution): Live<Config> => ({
  ...buildConfig(config, bindings),
  world,
});

export class Solver {
  /** How many limits were reached. Each may have hidden a solution. */
  limitsReached = 0;
  private spent = 0;

  constructor(
    private readonly sos: Sos,
    private readonly trial: Trial,
    private readonly maxSteps: number,
  ) {}

  /** `onRefusal` hears of each claim that fails, with how many are left after it. */
  *solve(
    [claim, ...rest]: readonly Claim[],
    known: Solution,
    onRefusal?: (refusal: Refusal, left: number) => void,
  ): Generator<Solution> {
    if (!claim) return yield known;
    let holds = false;
    try {
      for (const solution of this.solveOne(claim, known)) {
        holds = true;
        yield* this.solve(rest, solution, onRefusal);
      }
    } catch (error) {
      // Another solution of the earlier claims may still show a fault.
      if (!(error instanceof LimitError)) throw error;
      this.reachLimit(error.message);
    }
    if (!holds) onRefusal?.({ claim, known }, rest.length);
  }

  exploration(from: Live<Config>): Exploration {
    return new Exploration(this.sos, from, this.maxSteps);
  }

  private reachLimit(limit: string): void {
    this.limitsReached++;
    this.trial.undecided(limit);
  }

  private *solveOne(claim: Claim, known: Solution): Generator<Solution> {
    if (claim.kind === 'step' || claim.kind === 'run') {
      const from = live(claim.from, known);
      for (const reached of claim.kind === 'step' ? this.successors(from) : this.reachable(from)) {
        const bindings = new Map(known.bindings);
        if (matchConfig(claim.to, reached.from, bindings))
          yield { bindings, world: reached.from.world, runs: [...known.runs, reached] };
      }
      return;
    }
    const bindings = new Map(known.bindings);
    if (claim.kind === 'stuck') {
      const config = live(claim.config, known);
      const isStuck = !isResult(config.term) && this.successors(config).length === 0;
      if (match(claim.result, isStuck, bindings)) yield { ...known, bindings };
    } else {
      for (const solution of this.counting(() => solutionsOf(claim, bindings, known.world)))
        yield { ...known, ...solution };
    }
  }

  private counting<Result>(action: () => Result): Result {
    const used = new Usage();
    try {
      return countingClauses(used.clauses, () => asCase(action));
    } finally {
      for (const calls of used.clauses.values()) this.spent += calls / WORK_PER_STEP;
      this.trial.usage.add(used);
    }
  }

  successors(from: Live<Config>): Reached[] {
    const derivations = this.counting(() => this.sos.steps(from));
    const before = { ...unexplored(from), derivations, explored: true };
    this.trial.usage.addSteps(before);
    return derivations.map(({ config, rules }) => unexplored(config, before, rules));
  }

  private *reachable(from: Live<Config>): Generator<Reached> {
    const exploration = this.exploration(from);
    for (const reached of exploration) {
      if (this.spent > RUNS_PER_CASE * Math.max(this.maxSteps, FREE_STEPS ** 2)) return this.reachLimit(tooLong());
      this.spent += reached.cost;
      this.trial.usage.addSteps(reached);
      yield reached;
    }
    if (exploration.limit) this.reachLimit(exploration.limit);
  }
}

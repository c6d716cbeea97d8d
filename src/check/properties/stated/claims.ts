// Finds the ways in which the premises or the conclusion of a stated property hold.
import { countingClauses } from '../../../core/clauses.js';
import { resultsOf } from '../../../core/evaluate.js';
import type { Guard } from '../../../core/guards.js';
import type { Claim, Condition, Config, Returned } from '../../../core/language.js';
import { nestedResults } from '../../../core/nested.js';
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
import type { Sos } from '../../../core/sos.js';
import { filledIn } from '../../../generate/judgments/unknowns.js';
import { answersOf } from '../../../logic/guards.js';
import { States } from '../../../machine/explore/states.js';
import type { Live } from '../../../machine/state.js';
import { LimitError } from '../../../term/errors.js';
import { asCase } from '../../../term/limits.js';
import { type Bindings, build, match } from '../../../term/match.js';
import { isResult, type Term } from '../../../term/term.js';
import { isGround } from '../../../term/walk.js';
import type { Trial } from '../../trial.js';
import { Usage } from '../../usage.js';

/** A claim is tried for each solution of those before it, so one case may spend this many times what one run may. */
const RUNS_PER_CASE = 10;
/** How many solutions beyond the first the conditions of one case may have, all told. */
const MAX_ALTERNATIVES = 2000;
/** The terms of a case may leave a judgment many solutions. Each would be a case of its own, so a few are drawn. */
const SAMPLE = { size: 12, among: 200 };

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
  private alternatives = 0;

  constructor(
    private readonly sos: Sos,
    private readonly trial: Trial,
    private readonly maxSteps: number,
    private readonly conclusion: readonly Claim[],
    /** The premises of which a case tries only some solutions. */
    private readonly sampled: readonly Claim[],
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
    return new Exploration(this.sos, from, this.maxSteps, false, new States(from.world));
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
      const args = claim.args.map((arg) => build(arg, bindings));
      for (const { term, world } of this.resultsOf(claim, args, known)) {
        const extended = new Map(bindings);
        if (match(claim.result, term, extended)) yield { ...known, bindings: extended, world };
      }
    }
  }

  private *resultsOf(claim: Condition, args: readonly Term[], { world, runs }: Solution): Generator<Returned> {
    const { nested, judgment } = claim.callee.kind === 'guard' ? claim.callee : ({} as Partial<Guard>);
    if (nested)
      return yield* nestedResults(nested, args, world, (claims, known) => this.decided(claims, { ...known, runs }));
    if (!judgment) return yield* this.lazily(() => resultsOf(claim, args, world));
    const answers = this.lazily(() => answersOf(judgment, args, world));
    for (const answer of this.sampled.includes(claim) ? this.sampleOf(answers) : answers)
      for (const term of this.instances(answer, claim)) yield { term, world };
  }

  /** A limit that the search reaches comes after the sample. */
  private *sampleOf(answers: Iterable<Term>): Generator<Term> {
    const found: Term[] = [];
    try {
      for (const answer of answers) if (found.push(answer) === SAMPLE.among) break;
    } finally {
      yield* found.length > SAMPLE.size ? this.trial.random().shuffled(found).slice(0, SAMPLE.size) : found;
    }
  }

  /** The solutions of the premises within a `not` or an `each`, which must not take a limit for a no. */
  private *decided(claims: readonly Claim[], known: Solution): Generator<Solution> {
    const { limitsReached } = this;
    yield* this.solve(claims, known);
    if (this.limitsReached > limitsReached) throw new LimitError(this.trial.limit);
  }

  /** What an answer leaves unknown is filled with the smallest terms, and then at random. */
  private *instances(answer: Term, claim: Claim): Generator<Term> {
    if (isGround(answer)) return yield answer;
    const { language } = this.trial;
    yield* filledIn([answer], language);
    yield* filledIn([answer], language, this.trial.random());
    if (this.conclusion.includes(claim))
      throw new LimitError('a judgment of the conclusion leaves a term unknown that a later claim needs');
  }

  /** The items, with the work for each counted. */
  private *lazily<Item>(make: () => Iterable<Item>): Generator<Item> {
    const items = this.counting(() => make()[Symbol.iterator]());
    for (let count = 0; ; count++) {
      const { done, value } = this.counting(() => items.next());
      if (done) return;
      if (count > 0 && ++this.alternatives > MAX_ALTERNATIVES)
        throw new LimitError(`the premises or the conclusion have more than ${MAX_ALTERNATIVES} solutions`);
      yield value;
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

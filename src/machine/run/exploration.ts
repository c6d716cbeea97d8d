// Every configuration that a start can reach, by every rule that applies.
import { type ClauseCounts, countingClauses } from '../../core/clauses.js';
import type { Config, Rule } from '../../core/language.js';
import { partsOf, sameConfig } from '../../core/premises.js';
import { sameWorld } from '../../core/world.js';
import { obtain } from '../../term/collections.js';
import { LimitError } from '../../term/errors.js';
import { digest } from '../../term/hash.js';
import { asCase, howToRaise } from '../../term/limits.js';
import { type Status, statusOf } from './run.js';
import type { Derivation, Sos } from '../../core/sos.js';
import type { States } from '../explore/states.js';
import type { Live } from '../state.js';

/** A run is cut off once its configuration is this much larger than it began. */
export const MAX_GROWTH = 5000;
export const TOO_LARGE = `a configuration grew by more than ${MAX_GROWTH} nodes`;
/** So many steps are followed whatever they cost. */
export const FREE_STEPS = 100;
/** A step that handles more nodes and calls than this counts as several. */
export const WORK_PER_STEP = 20;
/** How many times its limit a search may spend to finish one depth. */
const OVERRUN = 10;

export const tooLong = (): string => `a run was too long to follow to its end; ${howToRaise('case-steps')}`;

/** A configuration, with the shortest way to it. */
export interface Reached {
  readonly from: Live<Config>;
  readonly depth: number;
  readonly before: Reached | undefined;
  /** The rules of the step from `before`. */
  readonly rules: readonly Rule[];
  /** What a step from here counts as. */
  cost: number;
  /** Its steps, where they lead, and the clauses that finding them used. All are empty until it is explored. */
  derivations: readonly Derivation[];
  next: readonly (Reached | undefined)[];
  clauses: ClauseCounts | undefined;
  explored: boolean;
}

export function unexplored(from: Live<Config>, before?: Reached, rules: readonly Rule[] = [], cost = 1): Reached {
  const depth = before ? before.depth + 1 : 0;
  return { from, depth, before, rules, cost, derivations: [], next: [], clauses: undefined, explored: false };
}

/** The configurations on the way from the start to `last`, both included. */
export function pathTo(last: Reached): Reached[] {
  const path: Reached[] = [];
  for (let at: Reached | undefined = last; at; at = at.before) path.push(at);
  return path.reverse();
}

/** Whether two derivations of a step have the same result. */
export function agree(a: Derivation, b: Derivation): boolean {
  return a === b || (sameConfig(a.config, b.config) && sameWorld(a.config.world, b.config.world));
}

export const isFinal = ({ explored, derivations }: Reached): boolean => explored && derivations.length === 0;

/**
 * A breadth-first search, which goes only as far as it is iterated. It gives up between two depths if it can, so that
 * what it finds does not depend on the order of the rules.
 *
 * No rule can see the output, so configurations that differ only in that are one, unless `keepsOutput` is set. Thus a
 * loop that prints for ever is known not to end.
 */
export class Exploration {
  /** Why some configuration that was reached has not been explored, if so. */
  limit: string | undefined;
  /** The first configuration at which a function or a premise ran away. */
  runaway: { readonly from: Live<Config>; readonly limit: string } | undefined;
  /** Whether it has used up `maxSteps`. */
  gaveUp = false;
  /** Whether some configuration has two steps that differ. */
  hasChoice = false;
  spent = 0;
  private readonly found: Reached[] = [];
  private readonly byHash = new Map<number, Reached[]>();
  private readonly heaviest: number;
  private tried = 0;

  constructor(
    private readonly sos: Sos,
    start: Live<Config>,
    private readonly maxSteps: number,
    private readonly keepsOutput = false,
    /** Where to keep the configurations, if they need no positions. */
    private readonly states?: States,
  ) {
    this.heaviest = digest(partsOf(start)).weight + MAX_GROWTH;
    this.reach({ config: start, rules: [] }, undefined);
  }

  /** Each configuration that is reached, after the attempt to explore it. */
  *[Symbol.iterator](): Generator<Reached> {
    for (const [index, reached] of this.found.entries()) {
      if (index === this.tried) this.explore(reached);
      yield reached;
    }
  }

  /** Explores all that the limits allow. */
  whole(): this {
    while (this.tried < this.found.length) this.explore(this.found[this.tried]);
    return this;
  }

  /** The run that takes the first derivation each time, and how it ends. One that `loops` has come back to a state. */
  firstRun(): { run: Reached[]; ending: Status | 'loops' } {
    const run = new Set<Reached>();
    let at: Reached | undefined = this.whole().found[0];
    for (; at?.explored && !run.has(at); at = at.next[0]) {
      run.add(at);
      if (isFinal(at)) return { run: [...run], ending: statusOf(at.from.term) };
    }
    return { run: [...run], ending: at?.explored ? 'loops' : 'limit' };
  }

  private explore(reached: Reached): void {
    const previous = this.found[this.tried++ - 1] as Reached | undefined;
    const allowed = previous?.depth === reached.depth ? OVERRUN * this.maxSteps : this.maxSteps;
    this.gaveUp ||= this.spent >= allowed && this.tried > Math.min(FREE_STEPS, this.maxSteps);
    if (this.gaveUp) return void (this.limit ??= tooLong());
    const clauses: ClauseCounts = new Map();
    try {
      reached.derivations = countingClauses(clauses, () => asCase(() => this.sos.steps(reached.from)));
      reached.next = reached.derivations.map((derivation) => this.reach(derivation, reached));
      reached.explored = true;
      this.hasChoice ||= reached.derivations.some((other) => !agree(reached.derivations[0], other));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.limit ??= error.message;
      this.runaway ??= { from: reached.from, limit: error.message };
    }
    if (clauses.size > 0) reached.clauses = clauses;
    for (const calls of clauses.values()) reached.cost += calls / WORK_PER_STEP;
    this.spent += reached.cost;
  }

  private reach({ config, rules }: Derivation, before: Reached | undefined): Reached | undefined {
    const { offset, output } = config.world;
    const { hash, weight } = digest(partsOf(config), this.heaviest);
    if (weight > this.heaviest) return void (this.limit ??= TOO_LARGE);
    const added = (from: Live<Config>): Reached =>
      this.found[this.found.push(unexplored(from, before, rules, Math.max(1, weight / WORK_PER_STEP))) - 1];
    if (this.states) {
      const number = this.states.numberOf(config, Infinity, this.keepsOutput);
      return this.found.at(number) ?? added({ ...this.states.configAt(number), world: config.world });
    }
    const alike = obtain(this.byHash, (hash + offset + (this.keepsOutput ? output.length : 0)) | 0, () => []);
    const known = alike.find(
      ({ from }) =>
        from.world.offset === offset && (!this.keepsOutput || from.world.output === output) && sameConfig(from, config),
    );
    return known ?? alike[alike.push(added(config)) - 1];
  }
}

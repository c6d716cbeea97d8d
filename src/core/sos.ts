// The reference stepper: it interprets the written rules, and shares nothing with the derivations.
import { solutionsOf } from './evaluate.js';
import type { Config, Language, Rule, Step } from './language.js';
import { buildConfig, matchConfig, rootOf } from './premises.js';
import type { Live, World } from './world.js';
import { groupBy } from '../term/collections.js';
import { checkMemory } from '../term/limits.js';
import type { Bindings } from '../term/match.js';
import type { Position } from '../term/position.js';
import type { Constructor } from '../term/sort.js';
import { type Term, isNode } from '../term/term.js';
import { type Trail, checkEffort, itemsOf } from './search.js';

/** One step, with the rules of its derivation from the outside in. */
export interface Derivation {
  readonly config: Live<Config>;
  readonly rules: readonly Rule[];
}

/** A rule whose first `done` premises hold. `parent` is waiting for its result. */
interface Attempt {
  readonly rule: Rule;
  readonly done: number;
  readonly bindings: Bindings;
  readonly world: World;
  readonly at: Position | undefined;
  readonly parent: Attempt | undefined;
  readonly depth: number;
  readonly used: Trail<Rule>;
}

export function startConfig(language: Language, term: Term, world: World): Live<Config> {
  return { term, store: language.components.map(({ initial }) => initial), world };
}

export class Sos {
  private readonly byRoot: ReadonlyMap<Constructor, readonly Rule[]>;

  constructor(rules: readonly Rule[]) {
    this.byRoot = groupBy(rules, rootOf);
  }

  rulesFor(term: Term): readonly Rule[] {
    return (isNode(term) && this.byRoot.get(term.ctor)) || [];
  }

  /**
   * The derivations of a step of `start`, up to `most` of them. With `isPart`, the rules for whole programs are left out.
   * Terms can be deep, so the search keeps its own stack.
   */
  steps(start: Live<Config>, most = Infinity, isPart = false): Derivation[] {
    checkMemory('the run');
    const found: Derivation[] = [];
    const agenda = this.attempts(start, undefined).filter(({ rule }) => !(isPart && rule.whole));
    for (let tried = 0; agenda.length > 0 && found.length < most;) {
      const attempt = agenda.pop() as Attempt;
      const { rule, done, bindings, world, at, parent, used } = attempt;
      const premise = rule.premises.at(done);
      if (premise?.kind === 'step') {
        checkEffort(rule, ++tried, attempt.depth, world.budget);
        agenda.push(...this.attempts({ ...buildConfig(premise.from, bindings, at), world }, attempt));
      } else if (premise) {
        for (const solution of [...solutionsOf(premise, bindings, world, at)].reverse())
          agenda.push({ ...attempt, ...solution, done: done + 1 });
      } else if (parent) {
        const resumed = new Map(parent.bindings);
        if (matchConfig((parent.rule.premises[parent.done] as Step).to, buildConfig(rule.to, bindings, at), resumed)) {
          agenda.push({ ...parent, done: parent.done + 1, bindings: resumed, world, used });
        }
      } else found.push({ config: { ...buildConfig(rule.to, bindings, at), world }, rules: itemsOf(used) });
    }
    return found;
  }

  /** The rules whose left side matches, last first. */
  private attempts(config: Live<Config>, parent: Attempt | undefined): Attempt[] {
    const { term, world } = config;
    const [at, depth] = [isNode(term) ? term.at : undefined, (parent?.depth ?? 0) + 1];
    const attempts: Attempt[] = [];
    for (const rule of this.rulesFor(term)) {
      const bindings: Bindings = new Map();
      if ((parent && rule.whole) || !matchConfig(rule.from, config, bindings)) continue;
      attempts.push({ rule, done: 0, bindings, world, at, parent, depth, used: { last: rule, before: parent?.used } });
    }
    return attempts.reverse();
  }
}

// Finds where a stuck configuration is stuck.
import { solve } from '../../core/domain.js';
import { concrete, solutionsOf } from '../../core/evaluate.js';
import type { Condition, Config, Rule } from '../../core/language.js';
import { buildConfig, isStep, matchConfig } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import type { Bindings } from '../../term/match.js';
import type { Position } from '../../term/position.js';
import { isResult, positionOf } from '../../term/term.js';
import { fold } from '../../term/walk.js';
import type { Sos } from '../../core/sos.js';
import type { Live } from '../state.js';

/** What `rule`'s first step premise would step, for each way in which the rule gets that far on `config`. */
export function premiseSources(rule: Rule, config: Live<Config>): Live<Config>[] {
  const step = rule.premises.find(isStep);
  const bindings: Bindings = new Map();
  if (!step || !matchConfig(rule.from, config, bindings)) return [];
  const [at, sources] = [positionOf(config.term), [] as Live<Config>[]];
  const before = rule.premises.slice(0, rule.premises.indexOf(step)) as Condition[];
  solve(concrete(at), [[], []], before, { bindings, world: config.world }, (solution) => {
    sources.push({ ...buildConfig(step.from, solution.bindings, at), world: solution.world });
    return false;
  });
  return sources;
}

/** How far a rule got: `held` premises hold, and they leave `bindings` and `world`. */
export interface Attempt {
  readonly held: number;
  readonly bindings: Bindings;
  readonly world: World;
  /** The result that the next premise refused, if that is a step. */
  readonly stepped?: Config;
}

/** Where `rule` gets furthest on `config`, taking the first step of each step premise. Undefined if its left side does not match. */
export function tryRule(rule: Rule, config: Live<Config>, sos: Sos): Attempt | undefined {
  const from = (attempt: Attempt): Attempt => {
    const { held, bindings, world } = attempt;
    const [premise, extended] = [rule.premises.at(held), new Map(bindings)];
    if (!premise) return attempt;
    if (isStep(premise)) {
      const stepped = sos.steps({ ...buildConfig(premise.from, bindings), world }, 1, true).at(0)?.config;
      if (!stepped || !matchConfig(premise.to, stepped, extended)) return { ...attempt, stepped };
      return from({ held: held + 1, bindings: extended, world: stepped.world });
    }
    let furthest = attempt;
    for (const solution of solutionsOf(premise, extended, world)) {
      const next = from({ held: held + 1, ...solution });
      if (next.held > furthest.held) furthest = next;
      if (furthest.held === rule.premises.length) break;
    }
    return furthest;
  };
  const bindings: Bindings = new Map();
  return matchConfig(rule.from, config, bindings) ? from({ held: 0, bindings, world: config.world }) : undefined;
}

interface Found {
  readonly config: Live<Config>;
  /** Its position in the program, or else that of the nearest term around it that has one. */
  readonly at: Position | undefined;
}

/**
 * Follows step premises down from a stuck configuration to the innermost one that is stuck. It decides from the inside
 * out, since asking the stepper at each level would take quadratic time on a deep term.
 */
export function findStuck(sos: Sos, stuck: Live<Config>): Found {
  const placed = (config: Live<Config>, around?: Position): Found => {
    const at = positionOf(config.term);
    return { config, at: at && at.line > 0 ? at : around };
  };
  const root = placed(stuck);
  const found = fold<Found, Found | undefined>(root, (here) => {
    const { config, at } = here;
    const rules = sos.rulesFor(config.term);
    const sources = rules.flatMap((rule) => premiseSources(rule, config)).filter(({ term }) => !isResult(term));
    const fires = (rule: Rule): boolean =>
      !rule.premises.some(isStep) && tryRule(rule, config, sos)?.held === rule.premises.length;
    return {
      parts: sources.map((source) => placed(source, at)),
      combine: (inner) => {
        const steps =
          here !== root && (rules.some(fires) || (inner.includes(undefined) && sos.steps(config, 1).length > 0));
        return steps ? undefined : (inner.find((one) => one) ?? here);
      },
    };
  });
  return found ?? root;
}

export function innermostStuck(sos: Sos, stuck: Live<Config>): Live<Config> {
  return findStuck(sos, stuck).config;
}

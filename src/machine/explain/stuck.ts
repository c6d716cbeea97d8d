// Finds where a stuck configuration is stuck.
import { firstSolution } from '../../core/evaluate.js';
import type { Condition, Config, Rule } from '../../core/language.js';
import { buildConfig, isStep, matchConfig } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import type { Bindings } from '../../term/match.js';
import type { Position } from '../../term/position.js';
import { isResult, positionOf } from '../../term/term.js';
import { fold } from '../../term/walk.js';
import type { Sos } from '../run/sos.js';
import type { Live } from '../state.js';

/** What `rule`'s first step premise would step, if the rule gets that far on `config`. */
export function premiseSource(rule: Rule, config: Live<Config>): Live<Config> | undefined {
  const step = rule.premises.find(isStep);
  const bindings: Bindings = new Map();
  if (!step || !matchConfig(rule.from, config, bindings)) return undefined;
  const at = positionOf(config.term);
  const before = rule.premises.slice(0, rule.premises.indexOf(step)) as Condition[];
  const solution = firstSolution(before, { bindings, world: config.world }, at);
  return solution && { ...buildConfig(step.from, solution.bindings, at), world: solution.world };
}

/** How far a rule got: `held` premises hold, and they leave `bindings` and `world`. */
export interface Attempt {
  readonly held: number;
  readonly bindings: Bindings;
  readonly world: World;
  /** The result that the next premise refused, if that is a step. */
  readonly stepped?: Config;
}

/** Tries `rule` on `config`, taking the first solution of each premise. Undefined if its left side does not match. */
export function tryRule(rule: Rule, config: Live<Config>, sos: Sos): Attempt | undefined {
  let bindings: Bindings = new Map();
  if (!matchConfig(rule.from, config, bindings)) return undefined;
  let { world } = config;
  for (const [held, premise] of rule.premises.entries()) {
    const extended = new Map(bindings);
    const stepped = isStep(premise)
      ? sos.steps({ ...buildConfig(premise.from, bindings), world }, 1).at(0)?.config
      : undefined;
    const after = isStep(premise)
      ? stepped && matchConfig(premise.to, stepped, extended) && { bindings: extended, world: stepped.world }
      : firstSolution([premise], { bindings, world });
    if (!after) return { held, bindings, world, stepped };
    ({ bindings, world } = after);
  }
  return { held: rule.premises.length, bindings, world };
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
    const sources = rules.flatMap((rule) => premiseSource(rule, config) ?? []).filter(({ term }) => !isResult(term));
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

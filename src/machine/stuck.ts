// Finds where a stuck configuration is stuck.
import { satisfyAll } from '../language/evaluate.js';
import type { Condition, Config, Rule } from '../language/language.js';
import { buildConfig, isStep, matchConfig } from '../language/premises.js';
import type { Bindings } from '../term/match.js';
import { isResult, positionOf } from '../term/term.js';
import type { Sos } from './sos.js';
import type { Live } from './state.js';

/** What `rule`'s first step premise would step, if the rule gets that far on `config`. */
export function premiseSource(rule: Rule, config: Live<Config>): Live<Config> | undefined {
  const step = rule.premises.find(isStep);
  const bindings: Bindings = new Map();
  if (!step || !matchConfig(rule.from, config, bindings)) return undefined;
  const at = positionOf(config.term);
  const world = satisfyAll(
    rule.premises.slice(0, rule.premises.indexOf(step)) as Condition[],
    bindings,
    config.world,
    at,
  );
  return world && { ...buildConfig(step.from, bindings, at), world };
}

/** Follows step premises down from a stuck configuration to the innermost one that is stuck. */
export function innermostStuck(sos: Sos, stuck: Live<Config>): Live<Config> {
  for (let current = stuck; ;) {
    const from = current;
    const sources = sos.rulesFor(from.term).flatMap((rule) => premiseSource(rule, from) ?? []);
    const inner = sources.find((source) => !isResult(source.term) && sos.steps(source, 1).length === 0);
    if (!inner) return current;
    current = inner;
  }
}

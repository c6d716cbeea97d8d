// What keeps a rule from firing.
import { satisfy } from '../language/evaluate.js';
import type { Config, Language, Rule } from '../language/language.js';
import { buildConfig, matchConfig, rootOf } from '../language/premises.js';
import { Printer } from '../machine/print.js';
import type { Sos } from '../machine/sos.js';
import type { Live } from '../machine/state.js';
import { premiseSource } from '../machine/stuck.js';
import type { Trace } from '../machine/trace.js';
import type { Bindings } from '../term/match.js';
import { isResult } from '../term/term.js';

const [UNREACHED, UNMATCHED, FIRST_PREMISE] = [0, 1, 2];

/** How far `rule` gets on a configuration with its root: `UNMATCHED`, or `FIRST_PREMISE` and the premises that hold. */
function stageOn(rule: Rule, config: Live<Config>, sos: Sos): number {
  const bindings: Bindings = new Map();
  if (!matchConfig(rule.from, config, bindings)) return UNMATCHED;
  let { world } = config;
  for (const [index, premise] of rule.premises.entries()) {
    const result =
      premise.kind === 'step'
        ? sos.steps({ ...buildConfig(premise.from, bindings), world }, 1).at(0)?.config
        : undefined;
    const after =
      premise.kind !== 'step'
        ? satisfy(premise, bindings, world)
        : result && matchConfig(premise.to, result, bindings)
          ? result.world
          : undefined;
    if (!after) return FIRST_PREMISE + index;
    world = after;
  }
  return FIRST_PREMISE + rule.premises.length;
}

/** The furthest that each of `rules` gets in `traces`, on any subterm that a step premise leads to. */
export function furthestStages(rules: ReadonlySet<Rule>, traces: readonly Trace[], sos: Sos): Map<Rule, number> {
  const stages = new Map([...rules].map((rule) => [rule, UNREACHED]));
  const configs =
    rules.size === 0
      ? []
      : traces.flatMap(({ steps, last, status }) => [
          ...steps.map(({ from }) => from),
          ...(status === 'stuck' ? [last] : []),
        ]);
  for (const config of configs) {
    for (const rule of sos.rulesFor(config.term)) {
      if (rules.has(rule)) stages.set(rule, Math.max(stages.get(rule) ?? UNREACHED, stageOn(rule, config, sos)));
      const source = premiseSource(rule, config);
      if (source && !isResult(source.term)) configs.push(source);
    }
  }
  return stages;
}

export function describeStage(language: Language, rule: Rule, stage: number): string {
  const printer = new Printer(language, (component) => typeof component !== 'object' || component.kind !== 'variable');
  if (stage === UNREACHED) return `no run got to a \`${rootOf(rule).name}\``;
  const pattern = printer.bracketed(rule.from);
  if (stage === UNMATCHED) return `its pattern \`${pattern}\` never matched`;
  const premise = rule.premises.at(stage - FIRST_PREMISE);
  return premise
    ? `its premise \`${printer.premise(premise).replace(/^let (true = )?/, '')}\` never held`
    : 'no rule around it took its result';
}

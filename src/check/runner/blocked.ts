// What keeps a rule from firing.
import type { Config, Language, Rule } from '../../core/language.js';
import { rootOf } from '../../core/premises.js';
import { Printer } from '../../machine/explain/print.js';
import type { Sos } from '../../core/sos.js';
import type { Live } from '../../machine/state.js';
import { premiseSources, tryRule } from '../../machine/explain/stuck.js';
import { isResult } from '../../term/term.js';

const [UNREACHED, UNMATCHED, FIRST_PREMISE] = [0, 1, 2];

/** How far `rule` gets on a configuration with its root: `UNMATCHED`, or `FIRST_PREMISE` and the premises that hold. */
function stageOn(rule: Rule, config: Live<Config>, sos: Sos): number {
  const attempt = tryRule(rule, config, sos);
  return attempt ? FIRST_PREMISE + attempt.held : UNMATCHED;
}

/** The furthest that each of `rules` gets in `reached`, on any subterm that a step premise leads to. */
export function furthestStages(
  rules: ReadonlySet<Rule>,
  reached: readonly Live<Config>[],
  sos: Sos,
): Map<Rule, number> {
  const stages = new Map([...rules].map((rule) => [rule, UNREACHED]));
  const configs = rules.size === 0 ? [] : [...reached];
  for (const config of configs) {
    for (const rule of sos.rulesFor(config.term)) {
      if (rules.has(rule)) stages.set(rule, Math.max(stages.get(rule) ?? UNREACHED, stageOn(rule, config, sos)));
      configs.push(...premiseSources(rule, config).filter(({ term }) => !isResult(term)));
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

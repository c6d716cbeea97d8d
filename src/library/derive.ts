import { valueIrrelevance } from '../abstract/abstraction.js';
import { graphPatterns } from '../cfg/pattern.js';
import { printPattern } from '../cfg/print-pattern.js';
import { Transitions } from '../cfg/transitions.js';
import { machinesOf, requireAm } from '../machine/machines.js';
import { printMachineRule, printRule } from '../machine/print.js';
import { type Language, opened } from './language.js';
import { oneOf } from './options.js';

const STAGES = ['sos', 'pam', 'unfused', 'am', 'patterns'] as const;

export interface DeriveOptions {
  /** Default: `am`. */
  readonly stage?: (typeof STAGES)[number];
}

/**
 * One stage of the derivation, as text.
 *
 * @throws InputError if the stage needs an abstract machine and the semantics has none.
 * @example
 * console.log(derive(imp, { stage: 'pam' }));
 */
export function derive(language: Language, options: DeriveOptions = {}): string {
  const stage = oneOf('stage', options.stage ?? 'am', STAGES);
  const loaded = opened(language);
  const machines = machinesOf(loaded);
  const blocks = (texts: readonly string[]): string => `${texts.join('\n\n')}\n`;
  if (stage === 'sos') return blocks(loaded.rules.map((rule) => printRule(loaded, rule)));
  if (stage !== 'pam') requireAm(machines);
  if (stage !== 'patterns') return blocks(machines[stage].rules.map((rule) => printMachineRule(loaded, rule)));
  const patterns = graphPatterns(new Transitions(machines, valueIrrelevance(loaded)));
  return blocks([...patterns.values()].map((pattern) => printPattern(loaded, pattern)));
}

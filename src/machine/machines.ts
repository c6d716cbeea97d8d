import type { Language } from '../core/language.js';
import { once } from '../term/once.js';
import { InputError } from '../term/errors.js';
import { compiledCalls } from '../core/compile/functions.js';
import { rootOf } from '../core/premises.js';
import { Loop } from './compile/loop.js';
import { compiledApply } from './compile/rules.js';
import { CompiledSos } from './compile/sos.js';
import { deriveFused, deriveUnfused } from './derive/fuse.js';
import { describeRefusal, findRefusals, type Refusal, refusalOf } from './derive/invert.js';
import { Pam } from './run/pam.js';
import { type Apply, RuleTable } from './rule.js';
import { Sos } from '../core/sos.js';
import { derivePam } from './derive/split.js';

export interface Steppers {
  readonly sos: Sos;
  readonly pam: Pam;
  readonly unfused: RuleTable;
  readonly am: RuleTable;
}

/** Everything that runs a language's programs, compiled. The abstract machines have no rules if there are refusals. */
export interface Machines extends Steppers {
  readonly language: Language;
  readonly refusals: readonly Refusal[];
  readonly loop: Loop;
  /** The same machines, interpreting their rules. */
  readonly reference: Steppers;
}

export function deriveMachines(language: Language, pam = derivePam(language)): Machines {
  const { withoutMachine, components, rules } = language;
  const unusual = rules.find((rule) => rule.whole || rootOf(rule).when);
  const refusals = withoutMachine
    ? [{ kind: withoutMachine.why, place: withoutMachine.place }]
    : unusual
      ? [refusalOf(unusual, 'context')]
      : findRefusals(
          pam,
          components.map(({ sort }) => sort),
        );
  const unfused = refusals.length > 0 ? [] : deriveUnfused(pam, language.signals.length > 0);
  const fused = deriveFused(unfused);
  const steppers = (sos: Sos, apply?: Apply): Steppers => ({
    sos,
    pam: new Pam(pam, apply),
    unfused: new RuleTable(unfused, apply),
    am: new RuleTable(fused, apply),
  });
  const calls = compiledCalls(language.functions);
  const compiled = steppers(new CompiledSos(language, calls), compiledApply(calls));
  return {
    language,
    refusals,
    ...compiled,
    loop: new Loop(language, compiled.am, calls),
    reference: steppers(new Sos(language.rules)),
  };
}

/** The machines of a language, derived once. */
export const machinesOf = once((language: Language): Machines => deriveMachines(language));

/** Throws an `InputError` that blames a rule if there is no abstract machine. */
export function requireAm({ refusals: [refusal] }: Machines, advice = ''): void {
  if (refusal) throw new InputError(describeRefusal(refusal) + advice, refusal.place);
}

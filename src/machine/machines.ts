import type { Language } from '../language/language.js';
import { InputError } from '../term/errors.js';
import { deriveFused, deriveUnfused } from './fuse.js';
import { type Refusal, describeRefusal, findRefusals } from './invert.js';
import { Pam } from './pam.js';
import { RuleTable } from './rule.js';
import { Sos } from './sos.js';
import { derivePam } from './split.js';

/** Everything that runs a language's programs. The abstract machines have no rules if there are refusals. */
export interface Machines {
  readonly language: Language;
  readonly sos: Sos;
  readonly pam: Pam;
  readonly refusals: readonly Refusal[];
  readonly unfused: RuleTable;
  readonly am: RuleTable;
}

export function deriveMachines(language: Language, pam = derivePam(language)): Machines {
  const refusals = findRefusals(
    pam,
    language.components.map(({ sort }) => sort),
  );
  const unfused = refusals.length > 0 ? [] : deriveUnfused(pam, language.signals.length > 0);
  return {
    language,
    sos: new Sos(language.rules),
    pam: new Pam(pam),
    refusals,
    unfused: new RuleTable(unfused),
    am: new RuleTable(deriveFused(unfused)),
  };
}

const derived = new WeakMap<Language, Machines>();

/** The machines of a language, derived once. */
export function machinesOf(language: Language): Machines {
  const machines = derived.get(language) ?? deriveMachines(language);
  derived.set(language, machines);
  return machines;
}

/** Throws an `InputError` that blames a rule if there is no abstract machine. */
export function requireAm({ refusals: [refusal] }: Machines, advice = ''): void {
  if (refusal) throw new InputError(describeRefusal(refusal) + advice, refusal.rule.place);
}

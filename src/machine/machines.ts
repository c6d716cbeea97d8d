import type { Language } from '../core/language.js';
import { once } from '../term/once.js';
import { InputError } from '../term/errors.js';
import { compiledCalls } from '../core/compile/functions.js';
import { type DirectMachine, compileDirect } from './compile/direct.js';
import { Loop } from './compile/loop.js';
import { PamLoop } from './compile/pam.js';
import { compiledApply } from './compile/rules.js';
import { CompiledSos } from './compile/sos.js';
import { deriveFused, deriveUnfused } from './derive/fuse.js';
import { describeRefusal, findRefusals, type Refusal, refusalOf } from './derive/invert.js';
import { Pam } from './run/pam.js';
import { type Apply, RuleTable } from './rule.js';
import { Sos } from '../core/sos.js';
import type { Place } from '../term/position.js';
import { redexRules, refocused } from './derive/refocus.js';
import { derivePam } from './derive/split.js';
import { stepperBySubterms } from './explain/contexts.js';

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
  readonly pamLoop: PamLoop;
  /** Compiled when a run first turns out to be long. */
  readonly direct: () => DirectMachine;
  /** The stepper by which a stuck term or an overlap is explained. */
  readonly bySubterms: Sos;
  /** The same machines, interpreting their rules. */
  readonly reference: Steppers;
}

export function deriveMachines(language: Language, pam = derivePam(language)): Machines {
  const { withoutMachine, components } = language;
  const { obstacle } = refocused(language);
  const refusals = withoutMachine
    ? [{ kind: withoutMachine.why, place: withoutMachine.place }]
    : obstacle
      ? [refusalOf(obstacle, 'context')]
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
  let direct: DirectMachine | undefined;
  return {
    language,
    refusals,
    ...compiled,
    bySubterms: stepperBySubterms(language, compiled.sos),
    loop: new Loop(language, compiled.am, calls),
    direct: () => (direct ??= compileDirect(language, compiled.am, calls)),
    pamLoop: new PamLoop(compiled.pam.tables, calls),
    reference: steppers(new Sos(language.rules)),
  };
}

/** The machines of a language, derived once. */
export const machinesOf = once((language: Language): Machines => deriveMachines(language));

/** Throws an `InputError` that blames a rule if there is no abstract machine. */
export function requireAm({ refusals: [refusal] }: Machines, advice = ''): void {
  if (refusal) throw new InputError(describeRefusal(refusal) + advice, refusal.place);
}

/** Why there are no graphs and no flow analysis, if so. A graph skips a call, and takes it to come back. */
export function graphObstacle({ refusals: [refusal], language }: Machines): { text: string; place: Place } | undefined {
  if (refusal) return { text: describeRefusal(refusal), place: refusal.place };
  const rule = redexRules(language).find(({ control }) => control);
  return (
    rule && {
      text: `rule \`${rule.name}\` captures or replaces a context, which graphs and flow analyses cannot follow`,
      place: rule.place,
    }
  );
}

export function requireGraphs(machines: Machines): void {
  const obstacle = graphObstacle(machines);
  if (obstacle) throw new InputError(obstacle.text, obstacle.place);
}

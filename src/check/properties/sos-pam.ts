// Theorems 4.1 and A.1: an SOS step is a PAM path from ↓ to ↑, by the same rules on any stack.
import type { Rule } from '../../core/language.js';
import { sameConfig } from '../../core/premises.js';
import { sameWorld } from '../../core/world.js';
import type { PamMove } from '../../machine/run/pam.js';
import type { Derivation } from '../../core/sos.js';
import { redexRules } from '../../machine/derive/refocus.js';
import { EMPTY, isFrame, sameStack } from '../../machine/state.js';
import type { Term } from '../../term/term.js';
import { MAX_BRANCH, parting, sosStates, stateOf } from '../counterexample-trace.js';
import { getsThrough, stepOn } from '../one-sided-limits.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import type { Run, RunState } from '../report.js';

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** The SOS rules that a path starts, from the outside in. */
function rulesOf(path: readonly PamMove[]): Rule[] {
  return path.flatMap(({ rule }) => (isFrame(rule.from.stack) ? [] : rule.origins));
}

/** With `usesContexts`, the machine has frames where the SOS splits a term, so only the innermost rules are compared. */
function corresponds(
  { config, rules }: Derivation,
  path: readonly PamMove[],
  stack: Term,
  usesContexts: boolean,
): boolean {
  const { state } = path[path.length - 1];
  return (
    sameConfig(config, state) &&
    sameWorld(config.world, state.world) &&
    sameStack(state.stack, stack) &&
    (usesContexts ? rules.at(-1)?.name === rulesOf(path).at(-1)?.name : sameItems(rules, rulesOf(path)))
  );
}

export const sosPam: Property = {
  name: 'sos-pam',
  open: true,
  check: (trial, { machines: { sos, pam } }) => {
    const random = trial.random();
    const { language, source } = trial;
    // A rule that takes a context apart sees all of the stack, and is for terms that are whole programs.
    const usesContexts = redexRules(language) !== language.rules || language.rules.some(({ whole }) => whole);
    if (usesContexts && source.terms[0].sort !== language.program) return 'discarded';
    const stacks = usesContexts ? [EMPTY] : [EMPTY, trial.stack(pam.rules, random)];
    const verdict = forAll(trial.configs, (reached) =>
      forAll(stacks, (stack): Verdict => {
        const { from, derivations, depth } = reached;
        const start = { ...from, stack };
        const paths = stepOn('PAM', start, (state) => pam.paths(state), trial);
        const missing = derivations.find(
          (derivation) => !paths.some((path) => corresponds(derivation, path, stack, usesContexts)),
        );
        const extra = paths.find(
          (path) => !derivations.some((derivation) => corresponds(derivation, path, stack, usesContexts)),
        );
        if (!missing && !extra) return derivations.length > 0 ? 'held' : 'discarded';
        const explanation = rows(
          missing ? 'the SOS takes a step that the PAM does not' : 'the PAM takes a step that the SOS does not',
          ['from', trial.show(start, 'down')],
          ['SOS', missing ? trial.show(missing.config) : derivations.length > 0 ? 'no such step' : 'stuck'],
          [
            'PAM',
            extra ? trial.show(extra[extra.length - 1].state, 'up') : paths.length > 0 ? 'no such step' : 'stuck',
          ],
        );
        return {
          kind: missing ? 'missing' : 'extra',
          explanation,
          rules: missing?.rules ?? rulesOf(extra ?? []),
          step: depth + 1,
          trace: () => {
            // Beside the step that has no counterpart stands what the other side does instead.
            const [derivation, path = []] = [missing ?? derivations.at(0), extra ?? paths.at(0)];
            const stepped = derivation ? [stateOf(trial.show(derivation.config), derivation.rules)] : [];
            const moved = path
              .slice(0, MAX_BRANCH)
              .map(({ rule, state }) => stateOf(trial.show(state, rule.toPhase), [rule]));
            const branch = (name: string, states: RunState[]): Run => ({
              name,
              states,
              ...(states.length > 0 ? {} : { ending: 'stuck' }),
            });
            return parting('SOS', sosStates(trial, reached), branch('SOS', stepped), branch('PAM', moved));
          },
        };
      }),
    );
    const from = typeof verdict === 'string' && trial.runaway?.from;
    if (from && getsThrough(() => pam.paths({ ...from, stack: EMPTY })))
      stepOn('SOS', from, (config) => sos.steps(config), trial);
    return verdict;
  },
};

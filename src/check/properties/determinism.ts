// Assumption 2: no configuration has two different successors.
import type { Rule } from '../../language/language.js';
import { sameConfig } from '../../language/premises.js';
import { sameWorld } from '../../language/world.js';
import type { Derivation } from '../../machine/sos.js';
import type { Trace } from '../../machine/trace.js';
import { parting, sosBranch, sosStates } from '../counterexample-trace.js';
import { type Property, forAll, rows } from '../property.js';

/** The rules at which two derivations part. */
function fork(a: Derivation, b: Derivation): Rule[] {
  const index = a.rules.findIndex((rule, i) => rule !== b.rules[i]);
  return [a.rules[index], b.rules[index]];
}

const namesOf = (rules: readonly Rule[]): string => rules.map(({ name }) => `\`${name}\``).join(' and ');

function agree(a: Derivation, b: Derivation): boolean {
  return sameConfig(a.config, b.config) && sameWorld(a.config.world, b.config.world);
}

/** Two derivations of one successor are only worth a warning. */
export function overlapsIn({ steps }: Trace): string[] {
  return steps.flatMap(({ derivations: [first, ...others] }) =>
    others
      .filter((other) => agree(first, other))
      .map((other) => `rules ${namesOf(fork(first, other))} can give the same step; one of them may be too general`),
  );
}

export const determinism: Property = {
  name: 'determinism',
  check: (trial, { machines: { sos } }) =>
    forAll(trial.trace.steps, ({ from, derivations: [first, ...others] }, index) => {
      const other = others.find((candidate) => !agree(first, candidate));
      if (!other) return 'held';
      const rules = fork(first, other);
      const explanation = rows(
        `rules ${namesOf(rules)} both apply, with different results`,
        ['from', trial.show(from)],
        [`by ${rules[0].name}`, trial.show(first.config)],
        [`by ${rules[1].name}`, trial.show(other.config)],
      );
      return {
        kind: namesOf(rules),
        explanation,
        rules,
        step: index + 1,
        trace: () =>
          parting(
            'SOS',
            sosStates(trial, index),
            ...[first, other].map((way, i) => sosBranch(`derivation ${i + 1}`, way, trial, sos)),
          ),
      };
    }),
};

// Assumption 2: no configuration has two different successors.
import type { Rule } from '../../language/language.js';
import { sameConfig } from '../../language/premises.js';
import { sameWorld } from '../../language/world.js';
import type { Derivation } from '../../machine/sos.js';
import { type Property, forAll, rows } from '../property.js';

/** The rules at which two derivations part. */
function fork(a: Derivation, b: Derivation): Rule[] {
  const index = a.rules.findIndex((rule, i) => rule !== b.rules[i]);
  return [a.rules[index], b.rules[index]];
}

export const determinism: Property = {
  name: 'determinism',
  check: (trial) =>
    forAll(trial.trace.steps, ({ from, derivations: [first, ...others] }, index) => {
      for (const other of others) {
        const rules = fork(first, other);
        const names = rules.map(({ name }) => `\`${name}\``).join(' and ');
        if (sameConfig(first.config, other.config) && sameWorld(first.config.world, other.config.world)) {
          trial.warnings.add(`rules ${names} can give the same step; one of them may be too general`);
          continue;
        }
        const explanation = rows(
          `rules ${names} both apply, with different results`,
          ['from', trial.show(from)],
          [`by ${rules[0].name}`, trial.show(first.config)],
          [`by ${rules[1].name}`, trial.show(other.config)],
        );
        return { kind: names, explanation, rules, step: index + 1 };
      }
      return 'held';
    }),
};

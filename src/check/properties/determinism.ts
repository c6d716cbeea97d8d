// Assumption 2: no configuration has two different successors.
import type { Rule } from '../../core/language.js';
import { partsOf } from '../../core/premises.js';
import { type Reached, agree } from '../../machine/run/exploration.js';
import type { Derivation } from '../../core/sos.js';
import { sameWorld } from '../../core/world.js';
import { alphaEqual } from '../../term/binding/alpha.js';
import { parting, sosBranch, sosStates } from '../counterexample-trace.js';
import { type Property, forAll, rows } from '../property.js';

/** The rules at which two derivations part. If they part within a premise, that is the innermost rule, twice. */
function fork(a: Derivation, b: Derivation): Rule[] {
  const index = a.rules.findIndex((rule, i) => rule !== b.rules[i]);
  return [a.rules.at(index), b.rules.at(index)] as Rule[];
}

const namesOf = (rules: readonly Rule[]): string => rules.map(({ name }) => `\`${name}\``).join(' and ');

/** Whether two derivations have the same result, but for the names of bound variables. */
function areAlike({ config: a }: Derivation, { config: b }: Derivation): boolean {
  const others = partsOf(b);
  return sameWorld(a.world, b.world) && partsOf(a).every((part, i) => alphaEqual(part, others[i]));
}

/** Two derivations of one successor are only worth a warning. */
export function overlapsIn(steps: Iterable<Reached>): string[] {
  return [...steps].flatMap(({ derivations: [first, ...others] }) =>
    others
      .filter((other) => agree(first, other))
      .map((other) => `rules ${namesOf(fork(first, other))} can give the same step; one of them may be too general`),
  );
}

export const determinism: Property = {
  name: 'determinism',
  skip: ({ language }) =>
    language.withoutMachine?.why === 'nondeterministic' ? 'the language is `nondeterministic`' : undefined,
  check: (trial, { machines: { sos } }) =>
    forAll(trial.reachable, (reached) => {
      const { from, depth, derivations } = reached;
      const [first, ...others] = derivations;
      if (!first) return 'discarded';
      const other = others.find((candidate) => !areAlike(first, candidate));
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
        step: depth + 1,
        trace: () =>
          parting(
            'SOS',
            sosStates(trial, reached),
            ...[first, other].map((way, i) => sosBranch(`derivation ${i + 1}`, way, trial, sos)),
          ),
      };
    }),
};

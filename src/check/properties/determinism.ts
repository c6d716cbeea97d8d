// Assumption 2: no configuration has two different successors.
import type { Config, Language, Rule } from '../../core/language.js';
import { partsOf } from '../../core/premises.js';
import { type Reached, agree } from '../../machine/run/exploration.js';
import type { Derivation, Sos } from '../../core/sos.js';
import { type Live, sameWorld } from '../../core/world.js';
import { contextLine, evaluationContext } from '../../machine/explain/contexts.js';
import { premiseSources } from '../../machine/explain/stuck.js';
import { alphaEqual } from '../../term/binding/alpha.js';
import { parting, sosBranch, sosStates } from '../counterexample-trace.js';
import { type Property, forAll, rows } from '../property.js';

/** The rules at which two derivations part. If they part within a premise, that is the innermost rule, twice. */
function fork(a: Derivation, b: Derivation): Rule[] {
  const index = a.rules.findIndex((rule, i) => rule !== b.rules[i]);
  return [a.rules.at(index), b.rules.at(index)] as Rule[];
}

/** The rule on the way to both that steps more than one subterm, as a frame in a list may; or else their `fork`. */
function overlapping(a: Derivation, b: Derivation, from: Live<Config>, sos: Sos): Rule[] {
  let config = from;
  for (const [i, rule] of a.rules.entries()) {
    const sources =
      rule === b.rules[i] ? premiseSources(rule, config).filter((source) => sos.steps(source, 1, true).length > 0) : [];
    if (sources.length > 1) return [rule, rule];
    if (sources.length === 0) break;
    [config] = sources;
  }
  return fork(a, b);
}

function heading([first, second]: readonly Rule[], language: Language): string {
  const context = evaluationContext(language);
  const where = context && (first.frame || second.frame) ? `; see ${contextLine(context)}` : '';
  const named = ({ frame, name }: Rule): string => `${frame ? 'the frame' : 'rule'} \`${name}\``;
  if (first === second) return `${named(first)} applies in two ways, with different results${where}`;
  const both =
    first.frame === second.frame
      ? `${first.frame ? 'the frames' : 'rules'} ${namesOf([first, second])}`
      : `${named(first)} and ${named(second)}`;
  return `${both} both apply, with different results${where}`;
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
      // `E[e] --> E[e']` takes each step again in the empty context.
      .filter(
        (other) =>
          agree(first, other) &&
          !(first.rules[0].whole !== other.rules[0].whole && first.rules.at(-1) === other.rules.at(-1)),
      )
      .map((other) => `rules ${namesOf(fork(first, other))} can give the same step; one of them may be too general`),
  );
}

export const determinism: Property = {
  name: 'determinism',
  skip: ({ language }) =>
    language.withoutMachine?.why === 'nondeterministic' ? 'the language is `nondeterministic`' : undefined,
  check: (trial, { language, machines: { sos, bySubterms } }) =>
    forAll(trial.reachable, (reached) => {
      const { from, depth, derivations } = reached;
      const [first, ...others] = derivations;
      if (!first) return 'discarded';
      const other = others.find((candidate) => !areAlike(first, candidate));
      if (!other) return 'held';
      // Where a rule splits a term at once, it is the frames that overlap.
      const alike = (wanted: Derivation): Derivation =>
        (bySubterms !== sos && bySubterms.steps(from).find((each) => agree(each, wanted))) || wanted;
      const rules = overlapping(alike(first), alike(other), from, bySubterms);
      const explanation = rows(
        heading(rules, language),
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

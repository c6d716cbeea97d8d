// The well-formed languages that differ from a given one by a small change to one written rule.
import type { Language, Rule } from '../../core/language.js';
import { partsOf, unboundVariables } from '../../core/premises.js';
import { propagationRules } from '../../lower/signals.js';
import { groupBy } from '../../term/collections.js';
import { type MutationKind, editsOf } from './edits.js';

export interface Mutant {
  /** The rule as it was. */
  readonly rule: Rule;
  readonly kind: MutationKind;
  readonly change: string;
  readonly language: Language;
}

function isWellFormed({ from, premises, to }: Rule): boolean {
  return unboundVariables(partsOf(from), premises, partsOf(to)).length === 0;
}

/** All propagation rules are derived anew, since a change to a handler alters those of the rules beside it. */
function withRules(language: Language, written: readonly Rule[]): Language {
  const rules = written.flatMap((rule) => [rule, ...propagationRules(rule, written, language.signals)]);
  return { ...language, rules };
}

export function mutantsOf(language: Language): Mutant[] {
  const written = language.rules.filter((rule) => rule.written);
  // A rule whose left side is a variable has an instance for each constructor, and they change together.
  return [...groupBy(written, ({ name }) => name).values()].flatMap((instances) => {
    const edits = instances.flatMap((old) =>
      editsOf(language, old)
        .filter(({ rule }) => isWellFormed(rule))
        .map((edit) => ({ ...edit, old })),
    );
    const mutant = (kind: MutationKind, change: string, rules: readonly Rule[]): Mutant => ({
      rule: instances[0],
      kind,
      change,
      language: withRules(language, rules),
    });
    const others = written.filter((rule) => !instances.includes(rule));
    return [
      mutant('drop-rule', 'drop the rule', others),
      ...[...groupBy(edits, ({ change }) => change)].map(([change, alike]) => {
        const rules = written.map((rule) => alike.find(({ old }) => old === rule)?.rule ?? rule);
        return mutant(alike[0].kind, change, rules);
      }),
    ];
  });
}

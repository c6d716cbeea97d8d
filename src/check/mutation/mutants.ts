// The well-formed languages that differ from a given one by a small change to one written rule.
import type { Language, Rule } from '../../core/language.js';
import { partsOf, unboundVariables } from '../../core/premises.js';
import { signatureOf, withWrittenRules } from '../../lower/load.js';
import { judgmentUsed } from '../../lower/relations.js';
import { propagationRules } from '../../lower/signals.js';
import type { Wording } from '../../syntax/print.js';
import { groupBy } from '../../term/collections.js';
import { InputError } from '../../term/errors.js';
import { type MutationKind, editsOf } from './edits.js';
import { judgmentEdits } from './judgment-edits.js';

export interface Mutant {
  /** The rule as it was. */
  readonly rule: Pick<Rule, 'name' | 'place'>;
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

/** Each is lowered anew, since all that names a judgment must get the changed one. */
function judgmentMutants(language: Language): Mutant[] {
  const signature = signatureOf(language);
  const { rules } = signature.syntax;
  const wording: Wording = { judgment: (use, args) => judgmentUsed(use, signature).written(args) };
  return rules.flatMap((old, i) => {
    if (old.conclusions[0].kind !== 'judgment') return [];
    const edits = judgmentEdits(old, language.constructors, wording).map((edit) => ({
      ...edit,
      rules: rules.with(i, edit.rule),
    }));
    return [{ kind: 'drop-rule' as const, change: 'drop the rule', rules: rules.toSpliced(i, 1) }, ...edits].flatMap(
      ({ kind, change, rules }) => {
        try {
          return {
            rule: { name: old.name.text, place: old.name },
            kind,
            change,
            language: withWrittenRules(language, rules),
          };
        } catch (error) {
          if (error instanceof InputError) return [];
          throw error;
        }
      },
    );
  });
}

export const mutantsOf = (language: Language): Mutant[] => [...stepMutants(language), ...judgmentMutants(language)];

function stepMutants(language: Language): Mutant[] {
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

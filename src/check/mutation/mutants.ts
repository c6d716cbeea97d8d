// The well-formed languages that differ from a given one by a small change to one written rule or clause.
import type { Language, Rule } from '../../core/language.js';
import { partsOf, rootOf, unboundVariables } from '../../core/premises.js';
import { signatureOf, withDefinitions } from '../../lower/load.js';
import { judgmentUsed } from '../../lower/relations.js';
import { propagationRules } from '../../lower/signals.js';
import type { ClauseSyntax, Definitions } from '../../syntax/syntax.js';
import { groupBy } from '../../term/collections.js';
import { InputError } from '../../term/errors.js';
import { type MutationKind, editsOf } from './edits.js';
import { WrittenEditor } from './written-edits.js';

export interface Mutant {
  /** The rule as it was. */
  readonly rule: Pick<Rule, 'name' | 'place'>;
  readonly kind: MutationKind;
  readonly change: string;
  /** The names of what was changed: a function, a judgment, or the constructors that a rule is for. */
  readonly changed: readonly string[];
  /** Nothing, if the change turns out to be ill sorted or to leave a variable unbound. */
  readonly build: () => Language | undefined;
}

function isWellFormed({ from, premises, to }: Rule): boolean {
  return unboundVariables(partsOf(from), premises, partsOf(to)).length === 0;
}

/** All propagation rules are derived anew, since a change to a handler alters those of the rules beside it. */
function withRules(language: Language, written: readonly Rule[]): Language {
  const rules = written.flatMap((rule) => [rule, ...propagationRules(rule, written, language.signals)]);
  return { ...language, rules };
}

/** It is lowered anew, since all that names a judgment or a function must get the changed one. */
function relowered(language: Language, definitions: Partial<Definitions>): Language | undefined {
  try {
    return withDefinitions(language, definitions);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function judgmentMutants(language: Language, editor: WrittenEditor): Mutant[] {
  const signature = signatureOf(language);
  const { rules } = signature.syntax;
  return rules.flatMap((old, i) => {
    const [conclusion] = old.conclusions;
    if (conclusion.kind !== 'judgment') return [];
    const mutant = (kind: MutationKind, change: string, ...instead: Definitions['rules']): Mutant => ({
      rule: { name: old.name.text, place: old.name },
      kind,
      change,
      changed: [judgmentUsed(conclusion, signature).name],
      build: () => relowered(language, { rules: rules.toSpliced(i, 1, ...instead) }),
    });
    return [
      mutant('drop-rule', 'drop the rule'),
      ...editor.ofRule(old).map(({ kind, change, changed }) => mutant(kind, change, changed)),
    ];
  });
}

function functionMutants(language: Language, editor: WrittenEditor): Mutant[] {
  const { functions } = signatureOf(language).syntax;
  return functions.flatMap((defined, i) =>
    defined.clauses.flatMap((old, j) => {
      const mutant = (kind: MutationKind, change: string, ...instead: ClauseSyntax[]): Mutant => ({
        rule: { name: `${defined.name.text}#${j + 1}`, place: old.head.place },
        kind,
        change,
        changed: [defined.name.text],
        build: () =>
          relowered(language, {
            functions: functions.with(i, { ...defined, clauses: defined.clauses.toSpliced(j, 1, ...instead) }),
          }),
      });
      return [
        mutant('drop-rule', 'drop the clause'),
        ...editor.ofClause(old).map(({ kind, change, changed }) => mutant(kind, change, changed)),
      ];
    }),
  );
}

export function mutantsOf(language: Language): Mutant[] {
  const editor = new WrittenEditor(language.constructors, {
    judgment: (use, args) => judgmentUsed(use, signatureOf(language)).written(args),
  });
  return [...stepMutants(language), ...judgmentMutants(language, editor), ...functionMutants(language, editor)];
}

function stepMutants(language: Language): Mutant[] {
  const written = language.rules.filter((rule) => rule.written);
  // A rule whose left side is a variable has an instance for each constructor, and they change together.
  return [...groupBy(written, ({ name }) => name).values()].flatMap((instances) => {
    const edits = instances.flatMap((old) =>
      editsOf(language, old)
        .filter(({ rule }) => isWellFormed(rule))
        .map((edit) => ({ ...edit, old })),
    );
    const mutant = (kind: MutationKind, change: string, rules: () => readonly Rule[]): Mutant => ({
      rule: instances[0],
      kind,
      change,
      changed: instances.map((rule) => rootOf(rule).name),
      build: () => withRules(language, rules()),
    });
    return [
      mutant('drop-rule', 'drop the rule', () => written.filter((rule) => !instances.includes(rule))),
      ...[...groupBy(edits, ({ change }) => change)].map(([change, alike]) =>
        mutant(alike[0].kind, change, () => written.map((rule) => alike.find(({ old }) => old === rule)?.rule ?? rule)),
      ),
    ];
  });
}

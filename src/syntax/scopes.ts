// Says which variable each name of a rule stands for.
import type { Signature } from './sorts/signature.js';
import type { NestedSyntax, PremiseSyntax, TermSyntax } from './syntax.js';
import { mapParts, mapTerms, namesIn, termsIn } from './walk.js';

/** A variable that is local to a `not` or an `each` has `#` and that scope's number after its name. */
export const writtenName = (name: string): string => name.replace(/#.*/, '');

/** Whether `name` belongs to `nested`, or to a scope within it. */
export function isLocal(name: string, nested: NestedSyntax): boolean {
  return name.includes(`#${scopeName(nested)}`);
}

const scopeName = ({ place }: NestedSyntax): string => `${place.line}:${place.column}#`;

/** The variables of `nested` that belong to the scopes around it. */
export function sharedBy(nested: NestedSyntax): string[] {
  const terms = [...nested.lists.map(({ item }) => item), ...termsIn(nested.premises)];
  return namesIn(terms).filter((name) => !isLocal(name, nested));
}

/** `terms` and `premises`, with the variables that start with a capital told from constructors, and with local variables renamed apart. */
export function scoped(
  signature: Signature,
  terms: readonly TermSyntax[],
  premises: readonly PremiseSyntax[],
): { terms: TermSyntax[]; premises: PremiseSyntax[] } {
  const renamed = (term: TermSyntax, names?: ReadonlyMap<string, string>): TermSyntax => {
    const isVariable =
      term.kind === 'constructor' && term.args.length === 0 && signature.isCapitalVariable(term.name.text);
    const name = isVariable ? term.name.text : term.kind === 'variable' ? term.name : undefined;
    return name
      ? { kind: 'variable', name: names?.get(name) ?? name, place: term.place }
      : mapParts(term, (part) => renamed(part, names));
  };
  const inScope = (
    own: readonly TermSyntax[],
    inner: readonly PremiseSyntax[],
    outer: ReadonlyMap<string, string>,
    suffix: string,
  ): ReturnType<typeof scoped> => {
    const declared = namesIn([...own, ...termsIn(inner, true)].map((term) => renamed(term)));
    const names = new Map([...declared.map((name) => [name, name + suffix] as const), ...outer]);
    const change = (term: TermSyntax): TermSyntax => renamed(term, names);
    const enter = (nested: NestedSyntax): PremiseSyntax => {
      const { terms, premises } = inScope(
        nested.lists.map(({ item }) => item),
        nested.premises,
        names,
        `${suffix}#${scopeName(nested)}`,
      );
      return {
        ...nested,
        lists: nested.lists.map(({ list }, i) => ({ item: terms[i], list: change(list) })),
        premises,
      };
    };
    return { terms: own.map(change), premises: inner.map((premise) => mapTerms(premise, change, enter)) };
  };
  return inScope(terms, premises, new Map(), '');
}

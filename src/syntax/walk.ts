// Walks over terms and premises as they are written.
import type { ConfigSyntax, NestedSyntax, PremiseSyntax, TermSyntax } from './syntax.js';

type Change = (term: TermSyntax) => TermSyntax;
export type VariableSyntax = TermSyntax & { readonly kind: 'variable' };

export function mapParts(term: TermSyntax, change: Change): TermSyntax {
  switch (term.kind) {
    case 'constructor':
    case 'call':
      return { ...term, args: term.args.map((arg) => change(arg)) };
    case 'list':
      return { ...term, items: term.items.map((item) => change(item)) };
    case 'spread':
      return { ...term, list: change(term.list) };
    case 'plug':
      return { ...term, context: change(term.context), inner: change(term.inner) };
    case 'map':
      return { ...term, entries: term.entries.map(([key, value]) => [change(key), change(value)]) };
    case 'update':
      return { ...term, map: change(term.map), key: change(term.key), value: change(term.value) };
    default:
      return { ...term };
  }
}

/** `term` and all within it, from left to right, but not within those that `enters` turns down. */
export function within(term: TermSyntax, enters: (term: TermSyntax) => boolean = () => true): TermSyntax[] {
  const found: TermSyntax[] = [];
  const visit: Change = (part) => (found.push(part), enters(part) ? mapParts(part, visit) : part);
  visit(term);
  return found;
}

export const isNested = (premise: PremiseSyntax): premise is NestedSyntax =>
  premise.kind === 'not' || premise.kind === 'each';

/** `premise` with `change` applied to each of its terms, and `inner` to each `not` and `each`, itself included. */
export function mapTerms(
  premise: PremiseSyntax,
  change: Change,
  inner?: (nested: NestedSyntax) => PremiseSyntax,
): PremiseSyntax {
  const config = ({ term, components }: ConfigSyntax): ConfigSyntax => ({
    term: change(term),
    components: components.map((component) => ({ ...component, term: change(component.term) })),
  });
  switch (premise.kind) {
    case 'step':
    case 'run':
      return { ...premise, from: config(premise.from), to: config(premise.to) };
    case 'equation':
    case 'differ':
      return { ...premise, left: change(premise.left), right: change(premise.right) };
    case 'test':
      return { ...premise, call: change(premise.call) };
    case 'judgment':
      return { ...premise, args: premise.args.map((arg) => change(arg)) };
    default:
      if (inner) return inner(premise);
      return {
        ...premise,
        lists: premise.lists.map(({ item, list }) => ({ item: change(item), list: change(list) })),
        premises: premise.premises.map((each) => mapTerms(each, change)),
      };
  }
}

/** The whole terms of `premises`. With `outermost`, those of a `not` or an `each` are left out, but for its lists. */
export function termsIn(premises: readonly PremiseSyntax[], outermost = false): TermSyntax[] {
  const found: TermSyntax[] = [];
  const lists = (nested: NestedSyntax): PremiseSyntax => (found.push(...nested.lists.map(({ list }) => list)), nested);
  for (const premise of premises) mapTerms(premise, (term) => (found.push(term), term), outermost ? lists : undefined);
  return found;
}

/** `premises`, each followed by those within it. */
export const flattened = (premises: readonly PremiseSyntax[]): PremiseSyntax[] =>
  premises.flatMap((premise) => (isNested(premise) ? [premise, ...flattened(premise.premises)] : [premise]));

export const occurrencesIn = (terms: readonly TermSyntax[], enters?: (term: TermSyntax) => boolean): VariableSyntax[] =>
  terms.flatMap((term) => within(term, enters)).filter((term) => term.kind === 'variable');

/** In order of first occurrence. */
export const namesIn = (terms: readonly TermSyntax[]): string[] => [
  ...new Set(occurrencesIn(terms).map(({ name }) => name)),
];

// The constructors that rules open and close in the order of a stack, such as a scope or a call under way.
import type { Language, Rule } from '../../../../core/language.js';
import { isStep, termsOf } from '../../../../core/premises.js';
import { type Constructor, NON_VALUE } from '../../../../term/sort.js';
import { type Node, type Term, isNode, isVariable } from '../../../../term/term.js';
import { allSubterms, childrenOf } from '../../../../term/walk.js';
import { passesOn } from './heaps.js';

const argsOf = (term: Term): readonly Term[] => (term as Node).args;

export class Scope {
  readonly openers: readonly Rule[];
  readonly closers: readonly Rule[];
  /** The rules that go on within it, such as its congruence rule. */
  private readonly carriers: readonly Rule[];

  constructor(ctor: Constructor, rules: readonly Rule[]) {
    const isOwn = (term: Term): boolean => isNode(term) && term.ctor === ctor;
    this.openers = rules.filter(({ from, to }) => !isOwn(from.term) && isOwn(to.term));
    this.closers = rules.filter(({ from, to }) => isOwn(from.term) && !isOwn(to.term));
    this.carriers = rules.filter(({ from, to }) => isOwn(from.term) && isOwn(to.term));
  }

  /** Whether `term` in `closer` is a field that has stayed as it was made, and each opener made it of `source`. */
  holds(closer: Rule, term: Term, source: (opener: Rule) => Term | undefined): boolean {
    const field = isVariable(term) ? argsOf(closer.from.term).indexOf(term) : -1;
    const isField = (whole: Term, part: Term | undefined): boolean => isVariable(part) && argsOf(whole)[field] === part;
    return (
      field >= 0 &&
      this.carriers.every(({ from, to }) => isField(to.term, argsOf(from.term)[field])) &&
      this.openers.every((opener) => isField(opener.to.term, source(opener)))
    );
  }

  /** Whether `closer` gives a component the value that it had before the scope was opened. */
  restores(closer: Rule, component: number): boolean {
    return this.holds(closer, closer.to.store[component], ({ from }) => from.store[component]);
  }
}

/**
 * The scope that each rule closes. Its constructor is only ever at the root of a side of a rule, so a term with that root
 * is evaluated where it is made, and ends before any that is around it. That needs a machine which is never interrupted.
 */
export function scopesOf(language: Language, rules: readonly Rule[]): Map<Rule, Scope> {
  const elsewhere = allSubterms([
    ...rules.flatMap(({ from, premises, to }) => [
      ...[from, to].flatMap(({ term, store }) => [...childrenOf(term), ...store]),
      ...premises.flatMap(termsOf),
    ]),
    ...language.functions.flatMap(({ clauses }) =>
      clauses.flatMap(({ patterns, conditions, result }) => [...patterns, ...conditions.flatMap(termsOf), result]),
    ),
    ...language.components.map(({ initial }) => initial),
  ]);
  const nested = new Set(elsewhere.filter(isNode).map(({ ctor }) => ctor));
  const scopes = [...language.constructors.values()]
    .filter((ctor) => ctor.runtime && ctor.matchType === NON_VALUE && !nested.has(ctor))
    .map((ctor) => new Scope(ctor, rules))
    .filter(({ openers, closers }) => [...openers, ...closers].every(({ premises }) => !premises.some(isStep)));
  return new Map(scopes.flatMap((scope) => scope.closers.map((closer) => [closer, scope] as const)));
}

/** Whether a component has, when a scope closes, the value that it was given when that scope was opened. */
export function isBalanced(component: number, rules: readonly Rule[], scopes: ReadonlyMap<Rule, Scope>): boolean {
  const restoring = [...new Set(scopes.values())].filter((scope) =>
    scope.closers.every((closer) => scope.restores(closer, component)),
  );
  const changing = restoring.flatMap(({ openers, closers }) => [...openers, ...closers]);
  // A rule that closed one and opened another would save the inner value.
  return (
    new Set(changing).size === changing.length &&
    rules.every((rule) => changing.includes(rule) || passesOn(rule, component))
  );
}

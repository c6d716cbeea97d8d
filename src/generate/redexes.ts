// Source terms that get to a given left side, found by narrowing backwards through the rules.
import type { Language, Rule } from '../core/language.js';
import { isStep, mapPremise, mapRule, partsOf, rootOf, termsOf } from '../core/premises.js';
import { redexRules } from '../machine/derive/refocus.js';
import { groupBy } from '../term/collections.js';
import { type Constructor, type Sort, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { type Node, type Term, type Variable, isNode, isMap, isVariable, matchTypeOf, node } from '../term/term.js';
import { renamingOf, substitute, unify } from '../term/unify.js';
import { Search } from './narrowing.js';
import type { Random } from './random.js';
import { type Scope, namesFor, scopeOfChild } from './scope.js';
import { CHANCE } from './weights.js';

/** A left side to aim for, and the rules that it is for. */
export interface Target {
  readonly term: Node;
  readonly sort: Sort;
  readonly rules: readonly Rule[];
}

/** Gives a source term for a variable of a left side, if its sort has one. */
export type Filler = (variable: Variable, scope: Scope) => Term | undefined;

const MAX_DEPTH = 7;
const ATTEMPTS = 3;

/** Each rule's left side, and the common instance of any two that unify: the place to look for nondeterminism. */
export function targetsOf(language: Language): Target[] {
  return [...groupBy(redexRules(language), rootOf).values()].flatMap((rules) =>
    rules.flatMap((rule, i) => {
      const { sort } = rootOf(rule);
      const overlaps = rules.slice(0, i).flatMap((other) => {
        const unifier = rule.written && other.written ? unify([rule.from.term], [other.from.term]) : undefined;
        return unifier ? [{ term: substitute(rule.from.term, unifier) as Node, sort, rules: [other, rule] }] : [];
      });
      return [{ term: rule.from.term as Node, sort, rules: [rule] }, ...overlaps];
    }),
  );
}

/** What a target asks of each child. Where a run gets to the root already, only a child needs changing. */
export function partsOfTarget({ term, rules }: Target): Target[] {
  return term.args.flatMap((arg, i) => {
    const { sort } = term.ctor.fields[i];
    return isNode(arg) && sort.steps ? [{ term: arg, sort, rules }] : [];
  });
}

export class Redexes {
  /** The rules that build a term with a given root. */
  private readonly producers: ReadonlyMap<Constructor | undefined, readonly Rule[]>;

  constructor(private readonly language: Language) {
    const reducing = redexRules(language).filter((rule) => rule.written && !rule.premises.some(isStep));
    this.producers = groupBy(reducing, ({ to }) => (isNode(to.term) ? to.term.ctor : undefined));
  }

  /** A source term of `sort` that may evaluate to an instance of `pattern`. Built-in calls and later states are left to chance. */
  reaching(pattern: Term, sort: Sort, scope: Scope, fill: Filler, random: Random): Term | undefined {
    const chosen = new Map<Variable, Term | undefined>();
    const realise = (goal: Term, sort: Sort, scope: Scope, depth: number): Term | undefined => {
      if (isVariable(goal) && goal.matchType === SIGNAL) {
        const signal = random.pick([...sort.signals]) as Constructor | undefined;
        return signal && realise(general(signal), sort, scope, depth);
      }
      if (isVariable(goal)) return chosen.set(goal, chosen.get(goal) ?? fill(goal, scope)).get(goal);
      if (!isNode(goal)) return goal;
      const { ctor } = goal;
      if (ctor.role === 'update') return fill({ kind: 'variable', name: '', sort, matchType: VALUE }, scope);
      if (ctor.runtime || (sort.steps && matchTypeOf(goal) !== NON_VALUE && random.chance(CHANCE.computedValue))) {
        const earlier = depth < MAX_DEPTH ? this.before(goal, sort, random) : undefined;
        if (earlier || ctor.runtime) return earlier && realise(earlier, sort, scope, depth + 1);
      }
      const names = ctor.variable && isVariable(goal.args[0]) ? namesFor(scope, ctor.sort) : [];
      if (names.length > 0) return node(ctor, [random.pick(names)]);
      // Bound names come first, since the other fields may use them.
      const binds = (i: number): boolean => ctor.binders.some(({ names }) => names === i);
      const named = node(
        ctor,
        goal.args.map((arg, i) => (binds(i) ? (realise(arg, ctor.fields[i].sort, scope, depth) ?? arg) : arg)),
      );
      const args = named.args.map((arg, i) =>
        binds(i) ? arg : realise(arg, ctor.fields[i].sort, scopeOfChild(named, i, scope), depth),
      );
      return args.includes(undefined) ? undefined : node(ctor, args as Term[]);
    };
    // A wrong choice of rule shows only further back.
    let term: Term | undefined;
    for (let tries = ATTEMPTS; tries > 0 && term === undefined; tries--) term = realise(pattern, sort, scope, 0);
    return term;
  }

  /** The left side of a rule that gives `goal`, narrowed by its premises as if it fired in the first state. */
  private before(goal: Node, sort: Sort, random: Random): Term | undefined {
    const rules = (this.producers.get(goal.ctor) ?? []).filter((rule) => rootOf(rule).sort === sort);
    for (const rule of random.shuffled(rules).slice(0, 3)) {
      const renaming = renamingOf([...partsOf(rule.from), ...rule.premises.flatMap(termsOf), ...partsOf(rule.to)]);
      const { from, premises, to } = mapRule(rule, (term) => substitute(term, renaming));
      const unifier = unify([to.term], [goal]);
      if (!unifier) continue;
      from.store.forEach((part, i) => {
        const { initial } = this.language.components[i];
        if (isVariable(part) && isMap(initial) && !unifier.has(part)) unifier.set(part, initial);
      });
      const apply = (term: Term): Term => substitute(term, unifier);
      const goals = premises.flatMap((premise) =>
        isStep(premise) ? [] : [{ condition: mapPremise(premise, apply), fuel: random.between(0, 2) }],
      );
      // The goal says most about the last premise.
      return new Search(random).solve(goals.reverse(), [apply(from.term)])?.[0] ?? apply(from.term);
    }
    return undefined;
  }
}

/** `ctor` over variables. */
export function general(ctor: Constructor): Node {
  return node(
    ctor,
    ctor.fields.map(({ name, sort }) => ({ kind: 'variable', name, sort, matchType: VALUE | NON_VALUE })),
  );
}

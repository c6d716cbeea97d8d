// A frame in a list, such as `Tuple([..vs, E, .._])`, as a zipper (Huet): the machine keeps the values before the hole
// reversed, so that it gets from one item to the next without going over the list again.
import {
  ALL_VALUES,
  APPEND,
  IN_PATTERN,
  IS_NON_VALUE,
  PREFIX,
  SUFFIX,
  SUFFIX_AFTER_VALUES,
  asRest,
  pureGuard,
} from '../../core/guards.js';
import type { Condition, Premise, Rule } from '../../core/language.js';
import { isGuard, mapPremise, partsOf, termsOf } from '../../core/premises.js';
import { condition } from '../../lower/relations.js';
import { once } from '../../term/once.js';
import { type MatchType, NON_VALUE, type Sort, tupleOf, VALUE } from '../../term/sort.js';
import {
  type Node,
  type Term,
  isNode,
  isVariable,
  list,
  matchTypeOf,
  matchTypeOfAll,
  node,
  variable,
} from '../../term/term.js';
import { substitute, unify } from '../../term/unify.js';
import { replace, variablesOf } from '../../term/walk.js';
import { type MachineRule, substituted } from '../rule.js';
import { isFrame, stateParts } from '../state.js';

export const isCons = (term: Term): term is Node => isNode(term) && term.ctor.role === 'cons';
export const isNil = (term: Term): boolean => isNode(term) && term.ctor.role === 'nil';
export const pairOf = once((sort: Sort) => tupleOf([sort, sort]));

/** The items of `reversed`, last first, before `back`; if it is known to its end. */
export function unwound(reversed: Term, back: Term): Term | undefined {
  let [rest, whole] = [reversed, back];
  for (; isCons(rest); rest = rest.args[1]) whole = node(rest.ctor, [rest.args[0], whole]);
  return isNil(rest) ? whole : undefined;
}

export const UNWIND = pureGuard(
  'unwind',
  ([reversed, back]) => [unwound(reversed, back)],
  ([reversed, back], whole) => `${whole} = [..reverse(${reversed})${asRest(back)}]`,
);

/** Moves the values at the front of a list onto those that are done. It has no result if there is nothing else. */
export const SEEK = pureGuard(
  'seek',
  ([start, items]) => {
    let [done, rest] = [start, items];
    for (; isCons(rest) && matchTypeOfAll(rest.args[0]) === VALUE; rest = rest.args[1])
      done = node(rest.ctor, [rest.args[0], done]);
    return isCons(rest) ? [node(pairOf(rest.ctor.sort), [done, rest])] : [];
  },
  ([done, items], result) => `${result} = skipValues(${done}, ${items})`,
  IN_PATTERN,
);

const unwinding = (args: readonly Term[], whole: Term, sort: Sort): Condition =>
  condition(UNWIND, args, [sort, sort], whole, sort);

/** Each `UNWIND` that only gives a variable goes just before the first use of that, or away if there is none. */
function sunk<P extends Premise>(premises: readonly P[], bound: readonly Term[], after: readonly Term[]): P[] {
  const result = [...premises];
  for (const [index, premise] of [...premises.entries()].reverse()) {
    if (!isGuard(premise, UNWIND) || !isVariable(premise.result)) continue;
    const uses = (terms: readonly Term[]): boolean => variablesOf(terms).some((each) => each === premise.result);
    if (uses([...bound, ...premises.slice(0, index).flatMap(termsOf)])) continue;
    result.splice(index, 1);
    const next = result.findIndex(
      (later, i) =>
        i >= index &&
        (later.kind === 'step' ? uses([...result.slice(i).flatMap(termsOf), ...after]) : uses(termsOf(later))),
    );
    if (next >= 0 || uses(after)) result.splice(next < 0 ? result.length : next, 0, premise);
  }
  return result;
}

/** The premises of `rule`, with a zipper for each list pattern that looks for the first, or the last, item that is no value. */
export function withZippers({ from, premises: written, to }: Rule): Premise[] {
  let premises = [...written];
  for (const suffix of written) {
    if (suffix.kind !== 'condition' || !isCons(suffix.result) || matchTypeOfAll(suffix.result.args[0]) & VALUE)
      continue;
    const {
      args: [whole],
      result: {
        args: [item, rest],
      },
      sort,
    } = suffix as Condition & { result: Node };
    const test = premises.find((each) => isGuard(each, ALL_VALUES) && each.args[0] === rest);
    const isMirrored = suffix.callee === SUFFIX && !!test;
    if (!isMirrored && suffix.callee !== SUFFIX_AFTER_VALUES) continue;
    const prefix = premises.find((each): each is Condition => isGuard(each, PREFIX) && each.args[0] === whole);
    const [nil, named] = [list(sort, []), (name: string): Term => variable(name, sort, VALUE)];
    const [front, reversed] = [named(isMirrored ? 'todo' : 'done'), named('reversed')];
    const seeking = (items: Term, found: readonly Term[]): Condition =>
      condition(SEEK, [nil, items], [sort, sort], node(pairOf(sort), found), pairOf(sort).sort);
    const seek = isMirrored
      ? [unwinding([whole, nil], reversed, sort), seeking(reversed, [rest, list(sort, [item], front)])]
      : [seeking(whole, [front, suffix.result])];
    premises = premises.flatMap((premise): Premise[] => {
      if (premise === suffix) return seek;
      if (premise === prefix) return [unwinding([front, nil], prefix.result, sort)];
      if (isMirrored && premise === test) return [];
      if (
        isGuard(premise, IS_NON_VALUE) &&
        isVariable(whole) &&
        matchTypeOf(substitute(premise.args[0], new Map([[whole, suffix.result]]))) === NON_VALUE
      )
        return [];
      if (!isGuard(premise, APPEND) || premise.args[0] !== prefix?.result) return [premise];
      const [, back] = premise.args;
      if (!isMirrored || !isCons(back) || back.args[1] !== rest)
        return [unwinding([front, back], premise.result, sort)];
      const again = named('reversed');
      return [
        unwinding([rest, list(sort, [back.args[0]], front)], again, sort),
        unwinding([again, nil], premise.result, sort),
      ];
    });
  }
  return sunk(premises, partsOf(from), partsOf(to));
}

/** The lists that `premises` show to have only values. */
export function valueListsIn(premises: readonly Premise[]): Term[] {
  return premises.flatMap((premise) => {
    if (isGuard(premise, ALL_VALUES)) return premise.args;
    return isGuard(premise, SEEK) && isNode(premise.result) ? [premise.result.args[0]] : [];
  });
}

/** What the conditions so far say of a rule's lists. */
export class ListFacts {
  private readonly unwinds = new Map<Term, readonly Term[]>();
  private readonly values: Set<Term>;

  constructor({ from: { stack } }: Pick<MachineRule, 'from'>) {
    const known = isFrame(stack) ? valueListsIn(stack.ctor.facts) : [];
    this.values = new Set(
      isFrame(stack) ? stack.args.slice(1).filter((_, i) => known.includes(stack.ctor.captured[i])) : [],
    );
  }

  learn(condition: Condition): void {
    if (condition.callee === UNWIND) this.unwinds.set(condition.result, condition.args);
    for (const term of valueListsIn([condition])) this.values.add(term);
  }

  /** `term` with a list in place of each that is as much a value, and is simpler. */
  shortened(term: Term): Term {
    return replace(term, (part) => {
      if (!isVariable(part) && !isCons(part)) return undefined;
      const sort = isVariable(part) ? part.sort : part.ctor.sort;
      if (this.values.has(part)) return list(sort, []);
      if (isCons(part))
        return matchTypeOfAll(this.shortened(part.args[0])) === VALUE ? this.shortened(part.args[1]) : undefined;
      const [reversed, back] = this.unwinds.get(part) ?? [];
      return back === undefined
        ? undefined
        : isNil(back)
          ? this.shortened(reversed)
          : this.hasOnlyValues(reversed)
            ? this.shortened(back)
            : undefined;
    });
  }

  hasOnlyValues(term: Term): boolean {
    return matchTypeOfAll(this.shortened(term)) === VALUE;
  }

  /** The list that `term` is the reverse of. */
  reverseOf(term: Term): Term | undefined {
    const [reversed, back] = this.unwinds.get(term) ?? [];
    return back !== undefined && isNil(back) ? reversed : undefined;
  }

  /** The arguments with which a `SEEK` gives the same, and starts as far on as is known. */
  resumed([start, items]: readonly Term[]): Term[] {
    const zipper = isNil(start) ? this.unwinds.get(items) : undefined;
    let [done, rest] = zipper && this.hasOnlyValues(zipper[0]) ? zipper : [start, items];
    for (; isCons(rest) && this.hasOnlyValues(rest.args[0]); rest = rest.args[1])
      done = node(rest.ctor, [rest.args[0], done]);
    return [done, rest];
  }
}

/** `rule` with its tests of lists decided or shortened by what it knows; or none, if it can never apply. */
export function simplified<R extends MachineRule>(rule: R): R[] {
  const facts = new ListFacts(rule);
  const conditions: Condition[] = [];
  for (const [index, condition] of rule.conditions.entries()) {
    const { callee, args, result } = condition;
    /** The condition is an equation. */
    const solved = (term: Term): R[] => {
      const unifier = unify([result], [term]);
      const others = [...conditions, ...rule.conditions.slice(index + 1)];
      return unifier ? simplified(substituted({ ...rule, conditions: others }, unifier)) : [];
    };
    let kept = condition;
    if (callee === UNWIND && isNil(args[1]) && facts.reverseOf(args[0]) !== undefined)
      return solved(facts.reverseOf(args[0]) as Term);
    if (callee === SEEK) {
      const [done, rest] = facts.resumed(args);
      if (facts.hasOnlyValues(rest)) return [];
      if (isCons(rest) && !(matchTypeOfAll(rest.args[0]) & VALUE))
        return solved(node(pairOf(rest.ctor.sort), [done, rest]));
      kept = { ...condition, args: [done, rest] };
    } else if (callee === ALL_VALUES || callee === IS_NON_VALUE) {
      kept = mapPremise(condition, (term) => facts.shortened(term));
      const [type, wanted] = [matchTypeOfAll(kept.args[0]), callee === ALL_VALUES ? VALUE : NON_VALUE];
      if (!(type & wanted)) return [];
      if (type === wanted) continue;
    }
    facts.learn(kept);
    conditions.push(kept);
  }
  return [{ ...rule, conditions: sunk(conditions, stateParts(rule.from), stateParts(rule.to)) }];
}

/** What a term of `rule` can be. Its conditions may show that one with a `when` is a value. */
export const matchTypesIn = once((rule: MachineRule): ((term: Term) => MatchType) => {
  const facts = new ListFacts(rule);
  for (const condition of rule.conditions) facts.learn(condition);
  const ofNode = once((term: Node) => matchTypeOf(facts.shortened(term)));
  return (term) => (isNode(term) && term.ctor.when ? ofNode(term) : matchTypeOf(term));
});

// Meets premises by narrowing through the clauses of functions, and through the entries of known maps.
import { ENTRY, MATCH } from '../core/guards.js';
import type { Claim, Clause, Condition } from '../core/language.js';
import { isCall, isGuard, mapPremise, termsOf } from '../core/premises.js';
import { type Term, isMap, isNode } from '../term/term.js';
import { renamingOf, substitute, unify } from '../term/unify.js';
import { someSubterm } from '../term/walk.js';
import type { Random } from './random.js';
import { RANK } from './weights.js';

/** How many clauses one search may try. */
const EFFORT = 120;

/** A premise still to meet. It may unfold into clauses that call further for `fuel` more levels. */
export interface Goal {
  readonly condition: Condition;
  readonly fuel: number;
}

export const isNarrowable = (claim: Claim): claim is Condition =>
  isGuard(claim, MATCH) || (isCall(claim) && claim.callee.kind === 'defined');
const callsOn = ({ conditions }: Clause): boolean => conditions.some(isNarrowable);
const isForSource = ({ patterns }: Clause): boolean =>
  !patterns.some((pattern) => someSubterm(pattern, (part) => isNode(part) && part.ctor.runtime));

export class Search {
  private left = EFFORT;

  constructor(private readonly random: Random) {}

  /** `terms`, as far as meeting the goals decides them. Built-in calls and the order of clauses are left to the check. */
  solve([goal, ...rest]: readonly Goal[], terms: readonly Term[]): readonly Term[] | undefined {
    if (!goal) return terms;
    const { condition, fuel } = goal;
    const given = (
      left: readonly Term[],
      right: readonly Term[],
      more: readonly Goal[],
    ): readonly Term[] | undefined => {
      const unifier = unify(left, right);
      if (!unifier) return undefined;
      const apply = (term: Term): Term => substitute(term, unifier);
      return this.solve(
        [...more, ...rest].map((each) => ({ ...each, condition: mapPremise(each.condition, apply) })),
        terms.map(apply),
      );
    };
    const { callee, args } = condition;
    if (callee === MATCH) return given([condition.result], args, []);
    if (callee === ENTRY && isMap(args[0])) {
      const wanted = [args[1], condition.result];
      const fitting = args[0].entries().filter((entry) => unify(wanted, entry));
      if (fitting.length > 0) return given(wanted, this.random.pick(fitting), []);
    }
    if (callee.kind !== 'defined') return this.solve(rest, terms);
    for (const { patterns, conditions, result } of this.ordered(callee.clauses.filter(isForSource), fuel)) {
      if (this.left-- <= 0) return undefined;
      const renaming = renamingOf([...patterns, ...conditions.flatMap(termsOf), result]);
      const rename = (term: Term): Term => substitute(term, renaming);
      const more = conditions
        .filter(isNarrowable)
        .map((inner) => ({ condition: mapPremise(inner, rename), fuel: fuel - this.random.between(1, 2) }));
      const solved = given([...patterns, result].map(rename), [...args, condition.result], more);
      if (solved) return solved;
    }
    return undefined;
  }

  /** At random; but those that call further first while there is fuel, then last, and in the end not at all. */
  private ordered(clauses: readonly Clause[], fuel: number): Clause[] {
    const shift = fuel > 0 ? RANK.withFuel : RANK.withoutFuel;
    const rank = (clause: Clause): number => this.random.between(0, RANK.highest) + (callsOn(clause) ? shift : 0);
    const ranked = clauses
      .filter((clause) => fuel >= RANK.leastFuel || !callsOn(clause))
      .map((clause) => ({ clause, rank: rank(clause) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ clause }) => clause);
  }
}

// Terms that meet a stated property's premises, built by narrowing through the clauses of its functions.
import type { Placed } from '../language/builds.js';
import type { Claim, Clause, Condition, StatedProperty } from '../language/language.js';
import { mapPremise, termsOf } from '../language/premises.js';
import { isOccurrence } from '../term/binding.js';
import { SIGNAL } from '../term/sort.js';
import { type Term, isNode, node } from '../term/term.js';
import { renamingOf, substitute, unify } from '../term/unify.js';
import { someSubterm, variablesOf } from '../term/walk.js';
import type { Grammar } from './grammar.js';
import type { Dice } from './random.js';
import { namesFor } from './scope.js';
import { replaceAt, sitesOf } from './sites.js';
import { TermGenerator } from './terms.js';

/** How many clauses one search may try. */
const EFFORT = 120;

/** A premise still to meet. It may unfold into clauses that call further for `fuel` more levels. */
interface Goal {
  readonly condition: Condition;
  readonly fuel: number;
}

const isNarrowable = (claim: Claim): claim is Condition =>
  claim.kind === 'match' || (claim.kind === 'call' && claim.callee.kind === 'defined');
const callsOn = ({ conditions }: Clause): boolean => conditions.some(isNarrowable);
const isForSource = ({ patterns }: Clause): boolean =>
  !patterns.some((pattern) => someSubterm(pattern, (part) => isNode(part) && part.ctor.runtime));

/** Whether narrowing has anything to go by. */
export function guidesGeneration({ premises }: StatedProperty): boolean {
  return premises.some(isNarrowable);
}

class Search {
  private left = EFFORT;

  constructor(private readonly dice: Dice) {}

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
    if (condition.kind === 'match') return given([condition.pattern], [condition.term], []);
    if (condition.kind !== 'call' || condition.callee.kind !== 'defined') return this.solve(rest, terms);
    for (const { patterns, conditions, result } of this.ordered(condition.callee.clauses.filter(isForSource), fuel)) {
      if (this.left-- <= 0) return undefined;
      const renaming = renamingOf([...patterns, ...conditions.flatMap(termsOf), result]);
      const rename = (term: Term): Term => substitute(term, renaming);
      const more = conditions
        .filter(isNarrowable)
        .map((inner) => ({ condition: mapPremise(inner, rename), fuel: fuel - this.dice.between(1, 2) }));
      const solved = given([...patterns, result].map(rename), [...condition.args, condition.result], more);
      if (solved) return solved;
    }
    return undefined;
  }

  /** At random; but those that call further first while there is fuel, then last, and in the end not at all. */
  private ordered(clauses: readonly Clause[], fuel: number): Clause[] {
    const rank = (clause: Clause): number => this.dice.between(0, 99) + (!callsOn(clause) ? 0 : fuel > 0 ? -80 : 25);
    const ranked = clauses
      .filter((clause) => fuel > -3 || !callsOn(clause))
      .map((clause) => ({ clause, rank: rank(clause) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ clause }) => clause);
  }
}

/** A name that the premises left open may be one that nothing binds; it becomes one that is in scope. */
function closing(root: Placed, dice: Dice): Term {
  let term = root.term;
  for (const [place, { scope, sort }] of sitesOf(root).entries()) {
    const names = namesFor(scope, sort);
    const site = names.length > 0 ? sitesOf({ ...root, term })[place] : undefined;
    if (site && isOccurrence(site.term) && !names.includes(site.term.args[0]))
      term = replaceAt(site, node(site.term.ctor, [dice.pick(names)]));
  }
  return term;
}

/** A source term for each quantified variable, if the search finds any. What the premises leave open is drawn at random. */
export function meetingPremises(
  { quantified, premises }: StatedProperty,
  grammar: Grammar,
  dice: Dice,
): Term[] | undefined {
  const goals = premises.filter(isNarrowable).map((condition) => ({ condition, fuel: dice.between(1, 5) }));
  const solved = new Search(dice).solve(goals, quantified);
  const open = variablesOf(solved ?? []);
  if (!solved || open.some(({ sort, matchType }) => matchType === SIGNAL || grammar.smallest(sort, []) === Infinity))
    return undefined;
  const terms = new TermGenerator(grammar, dice);
  const drawn = new Map(open.map((each) => [each, terms.rooted(each.sort, each.matchType, dice.between(1, 2))]));
  const built = solved.map((term, i) => closing({ term: substitute(term, drawn), sort: quantified[i].sort }, dice));
  return built.every((term) => grammar.isSource(term)) ? built : undefined;
}

// Terms that meet a stated property's premises, built by narrowing through the clauses of its functions.
import type { Placed } from '../core/builds.js';
import type { StatedProperty } from '../core/language.js';
import { isOccurrence } from '../term/binding/scope.js';
import { SIGNAL } from '../term/sort.js';
import { type Term, type Variable, node } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { variablesOf } from '../term/walk.js';
import type { Grammar } from './grammar.js';
import { Search, isNarrowable } from './narrowing.js';
import type { Random } from './random.js';
import { namesFor } from './scope.js';
import { replaceAt, sitesOf } from './sites.js';

/** Whether narrowing has anything to go by. */
export function guidesGeneration({ premises, goal }: StatedProperty): boolean {
  return !!goal || premises.some(isNarrowable);
}

/** A name that the premises left open may be one that nothing binds; it becomes one that is in scope. */
function closing(root: Placed, random: Random): Term {
  let term = root.term;
  for (const [place, { scope, sort }] of sitesOf(root).entries()) {
    const names = namesFor(scope, sort);
    const site = names.length > 0 ? sitesOf({ ...root, term })[place] : undefined;
    if (site && isOccurrence(site.term) && !names.includes(site.term.args[0]))
      term = replaceAt(site, node(site.term.ctor, [random.pick(names)]));
  }
  return term;
}

/** A source term for each quantified variable, if the search finds any. What the premises leave open comes from `fill`. */
export function meetingPremises(
  { quantified, premises }: StatedProperty,
  grammar: Grammar,
  random: Random,
  fill: (open: Variable) => Term,
): Term[] | undefined {
  const goals = premises.filter(isNarrowable).map((condition) => ({ condition, fuel: random.between(1, 5) }));
  const solved = new Search(random).solve(goals, quantified);
  const open = variablesOf(solved ?? []);
  if (!solved || open.some(({ sort, matchType }) => matchType === SIGNAL || grammar.smallest(sort, []) === Infinity))
    return undefined;
  const drawn = new Map(open.map((each) => [each, fill(each)]));
  const built = solved.map((term, i) => closing({ term: substitute(term, drawn), sort: quantified[i].sort }, random));
  return built.every((term) => grammar.isSource(term)) ? built : undefined;
}

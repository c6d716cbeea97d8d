// Simpler solutions of a judgment. One edit of a solution is seldom a solution, so these change several places at once.
import type { Placed } from '../../core/builds.js';
import type { Language } from '../../core/language.js';
import { newWorld } from '../../core/world.js';
import { solutionsOf } from '../../logic/query.js';
import { asValues } from '../../logic/values.js';
import { groupBy } from '../../term/collections.js';
import { equal } from '../../term/compare.js';
import { LimitError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { ANY, tupleOf } from '../../term/sort.js';
import { type Term, isNode, node, variable } from '../../term/term.js';
import { replace, size } from '../../term/walk.js';
import { type Wanted, argumentsFor } from './derivations.js';
import { take, termsUpTo } from '../enumerate.js';
import { solutionGrammar, sourceGrammar } from '../grammar.js';
import { complexity, descendants, isSimpler, keepsHoles, oneEdit } from '../shrink.js';
import { sitesOf } from '../sites.js';
import { filledIn } from './unknowns.js';

const MAX_EDITS = 400;
const SMALL_TERMS = 4;
const SOLUTIONS = 3;
/** For the search that fills in what an edit has erased. */
const BUDGET = 2000;

/** The first few solutions whose first arguments are instances of `terms`. */
export function* solutionsLike(
  wanted: Wanted,
  terms: readonly Term[],
  language: Language,
  budget = BUDGET,
): Generator<Term[]> {
  try {
    for (const found of take(
      solutionsOf(wanted.goal, argumentsFor(wanted, asValues(terms)), newWorld('', budget)),
      SOLUTIONS,
    ))
      yield filledIn(found.slice(0, terms.length), language);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}

/** `term` with an unknown for each part that is of another declared sort which takes no steps, as a type annotation is. */
function withoutAnnotations({ term, sort }: Placed): Term {
  const isAnnotation = (part: Term): boolean =>
    isNode(part) && part.ctor.sort.kind === 'declared' && part.ctor.sort !== sort && !part.ctor.sort.steps;
  return replace(term, (part) => (isNode(part) && isAnnotation(part) ? variable('_', part.ctor.sort, ANY) : undefined));
}

/** The same change wherever a term stands more than once. */
function* everywhere(terms: readonly Placed[], language: Language): Generator<Term[]> {
  const sites = terms.flatMap(sitesOf).filter(({ term }) => isNode(term) && term.ctor.role !== 'nil');
  for (const [site, ...others] of groupBy(sites, ({ term }) => printTerm(term)).values()) {
    const small = take(termsUpTo(solutionGrammar(language), site.sort, Math.min(size(site.term), 2)), SMALL_TERMS);
    for (const other of others.length > 0 ? [...descendants(site), ...small] : [])
      yield terms.map(({ term }) => replace(term, (part) => (equal(part, site.term) ? other : undefined)));
  }
}

/** A part of each term at once, as the premise of a rule has them. A contravariant one has them the other way round. */
function* together(terms: readonly Placed[]): Generator<Term[]> {
  const parts = terms.map((placed) => descendants(sitesOf(placed)[0]));
  for (let i = 0; terms.length > 1 && parts.some(({ length }) => i < length); i++) {
    const chosen = terms.map(({ term }, place) => parts[place].at(i) ?? term);
    yield chosen;
    if (terms.every(({ sort }) => sort === terms[0].sort)) yield chosen.toReversed();
  }
}

function* candidates(wanted: Wanted, terms: readonly Placed[], language: Language): Generator<Term[]> {
  yield* together(terms);
  yield* everywhere(terms, language);
  for (const [i, placed] of terms.entries()) {
    for (const term of [placed.term, ...take(oneEdit(solutionGrammar(language), placed), MAX_EDITS)]) {
      const edited = terms.with(i, { ...placed, term });
      const erased = edited.map(withoutAnnotations);
      if (erased.some((each, place) => each !== edited[place].term)) yield* solutionsLike(wanted, erased, language);
      if (terms.length > 1)
        yield* solutionsLike(
          wanted,
          terms.map(({ sort }, place) => (place === i ? erased[i] : variable('_', sort, ANY))),
          language,
        );
    }
  }
}

/** Terms to try in place of `terms`. Not all are solutions. */
export function* simplerSolutions(wanted: Wanted, terms: readonly Placed[], language: Language): Generator<Placed[]> {
  const tuple = tupleOf(terms.map(({ sort }) => sort));
  const original = complexity(
    node(
      tuple,
      terms.map(({ term }) => term),
    ),
  );
  const seen = new Set<string>();
  for (const others of candidates(wanted, terms, language)) {
    const whole = node(tuple, others);
    if (!isSimpler(complexity(whole), original) || seen.size === seen.add(printTerm(whole)).size || !keepsHoles(whole))
      continue;
    if (others.slice(wanted.open.length).every((term) => sourceGrammar(language).isSource(term)))
      yield terms.map(({ sort }, i) => ({ sort, term: others[i] }));
  }
}

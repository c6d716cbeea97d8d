// Which rules can never apply, as far as the shapes of their terms show.
import { DIFFER, MATCH } from '../core/guards.js';
import type { Claim, Condition, Inference, Judgment } from '../core/language.js';
import { termsOf } from '../core/premises.js';
import { equal } from '../term/compare.js';
import { ANY } from '../term/sort.js';
import { type Term, isMap, isNode, matchTypeOf, variable } from '../term/term.js';
import { renamingOf, substitute, unify } from '../term/unify.js';
import { replace } from '../term/walk.js';
import { argumentsOf, asserted } from './recursion.js';

/** Two maps may be equal though they are written differently. */
const withoutMaps = (root: Term): Term =>
  replace(root, (term) =>
    isMap(term)
      ? variable('_', term.sort, ANY)
      : isNode(term) && term.ctor.role === 'update'
        ? variable('_', term.ctor.sort, ANY)
        : undefined,
  );

function mayHold(judgment: Judgment, args: readonly Term[], viable: ReadonlySet<Inference>): boolean {
  return judgment.rules.some((rule) => {
    const renaming = renamingOf(rule.conclusion);
    return (
      viable.has(rule) &&
      !!unify(
        rule.conclusion.map((term) => withoutMaps(substitute(term, renaming))),
        args.map(withoutMaps),
      )
    );
  });
}

/** The first of `claims` that cannot hold, if only the rules in `viable` can apply. */
export function impossibleIn(claims: readonly Claim[], viable: ReadonlySet<Inference>): Condition | undefined {
  const conditions = claims.filter((claim) => claim.kind === 'condition');
  const [lefts, rights] = [[] as Term[], [] as Term[]];
  let known = new Map();
  for (const condition of conditions.filter(({ callee }) => callee === MATCH)) {
    const [right, left] = termsOf(condition).map(withoutMaps);
    const unifier = unify([...lefts, left], [...rights, right]);
    if (!unifier) return condition;
    lefts.push(left);
    rights.push(right);
    known = unifier;
  }
  return conditions.find((condition) => {
    const { callee } = condition;
    const [judgment, args] = [asserted(condition), argumentsOf(condition).map((term) => substitute(term, known))];
    if (judgment) return !mayHold(judgment, args, viable);
    if (callee === DIFFER) return equal(args[0], args[1]);
    return (
      callee.kind === 'guard' && !!callee.matchType && isNode(args[0]) && !(matchTypeOf(args[0]) & callee.matchType)
    );
  });
}

/** The rules of `judgments` that may have a derivation, as a least fixed point. */
export function viableRules(judgments: readonly Judgment[]): Set<Inference> {
  const viable = new Set<Inference>();
  for (let size = -1; size < viable.size;) {
    size = viable.size;
    for (const { rules } of judgments)
      for (const rule of rules) if (!viable.has(rule) && !impossibleIn(rule.premises, viable)) viable.add(rule);
  }
  return viable;
}

// Abstract matching (§5.1), and its variant for terms with variables, narrowing (§6).
import type { Bindings } from '../term/match.js';
import { type MatchType, runMatchType, SIGNAL, type Sort, VALUE } from '../term/sort.js';
import {
  type Node,
  type Term,
  type Variable,
  isNode,
  isStar,
  isVariable,
  matchTypeOf,
  node,
  star,
  variable,
} from '../term/term.js';
import { overlap } from './order.js';

/** What narrowing had to assume: `variable` matches `shape`, whose own variables name its parts; or that it `differs`. */
export interface Assumption {
  readonly variable: Variable;
  readonly shape: Term;
  readonly differs?: true;
}

/** How narrowing takes a variable apart. */
export interface Narrowing {
  /** The variable for a field of `whole`. */
  readonly part: (whole: Variable, ctor: Node['ctor'], field: number) => Variable;
  /** What may be known about a variable that turns out to have `shape`. */
  readonly see: (shape: Term) => Term;
}

export const PLAIN_NARROWING: Narrowing = {
  part: (whole, ctor, field) => {
    const { name, sort } = ctor.fields[field];
    return variable(`${whole.name}.${name}`, sort, runMatchType(sort));
  },
  see: (shape) => shape,
};

/** A match in progress. */
export interface Witness {
  readonly bindings: Bindings;
  readonly assumptions: Assumption[];
  readonly narrowing: Narrowing;
  /** What a pattern matches, if the rule's conditions say more of that than the pattern does. */
  readonly typeOf?: (pattern: Term) => MatchType;
}

/** A term with a `when`, of which more is known than its parts show. */
const knownAs = (term: Node, matchType: MatchType): Node =>
  term.ctor.when && matchTypeOf(term) !== matchType ? { ...term, settled: matchType } : term;

/** The most general term that `subject` may be and whose root fits `pattern`. */
function refine(subject: Term, pattern: Term, witness: Witness): Term {
  const common = matchTypeOf(subject) & (witness.typeOf ?? matchTypeOf)(pattern);
  if (isNode(subject) && isVariable(pattern)) return knownAs(subject, common);
  if (isStar(subject)) {
    if (isVariable(pattern)) return common === subject.matchType ? subject : star(subject.sort, common, subject.at);
    return isNode(pattern)
      ? node(
          pattern.ctor,
          pattern.ctor.fields.map(({ sort }) => star(sort)),
        )
      : pattern;
  }
  if (!isVariable(subject) || (isVariable(pattern) && common === subject.matchType)) return subject;
  const { part, see } = witness.narrowing;
  let shape = pattern;
  if (isVariable(pattern)) shape = { ...subject, matchType: common };
  else if (isNode(pattern))
    shape = node(
      pattern.ctor,
      pattern.args.map((_, i) => part(subject, pattern.ctor, i)),
    );
  const seen = see(isNode(shape) && common === VALUE ? knownAs(shape, VALUE) : shape);
  witness.assumptions.push({ variable: subject, shape: isStar(seen) ? { ...subject, matchType: common } : seen });
  return isStar(seen) ? refine(seen, pattern, witness) : seen;
}

/** A star in a field of `sort` stands for no signal that the sort cannot raise. */
function isForeignSignal(pattern: Term, term: Term, sort: Sort): boolean {
  return isStar(term) && isNode(pattern) && pattern.ctor.matchType === SIGNAL && !sort.signals.has(pattern.ctor);
}

/** Whether `pattern` matches some term that `term` stands for. Variables under a star bind to stars. */
export function matchAbstract(pattern: Term, term: Term, witness: Witness): boolean {
  const bound = isVariable(pattern) ? witness.bindings.get(pattern) : undefined;
  if (bound !== undefined) {
    // Of two names that must be equal, the one that is known tells more.
    if (isStar(bound) && bound.sort.kind === 'Name') witness.bindings.set(pattern as Variable, term);
    return overlap(bound, term);
  }
  if (((witness.typeOf ?? matchTypeOf)(pattern) & matchTypeOf(term)) === 0) return false;
  const refined = refine(term, pattern, witness);
  if (isVariable(pattern)) return witness.bindings.set(pattern, refined).has(pattern);
  if (!isNode(pattern)) return pattern === refined;
  return (
    isNode(refined) &&
    refined.ctor === pattern.ctor &&
    pattern.args.every(
      (arg, i) =>
        !isForeignSignal(arg, refined.args[i], pattern.ctor.fields[i].sort) &&
        matchAbstract(arg, refined.args[i], witness),
    )
  );
}

export const copyOf = (witness: Witness): Witness => ({
  ...witness,
  bindings: new Map(witness.bindings),
  assumptions: [...witness.assumptions],
});

// Splitting a term into a context and what stands in its hole, and plugging the two together again.
import { contextRoot, holeOf, plug } from '../term/context.js';
import { checkMemory } from '../term/limits.js';
import { type Bindings, build, match } from '../term/match.js';
import type { Place } from '../term/position.js';
import { type Constructor, SIGNAL, type Sort, tupleOf } from '../term/sort.js';
import { isNode, isVariable, matchTypeOf, node, positionOf, type Term, type Variable } from '../term/term.js';
import { solve } from './domain.js';
import { concrete, firstSolution } from './evaluate.js';
import { type Guard, IN_PATTERN, pureGuard } from './guards.js';
import type { Condition } from './language.js';
import { newWorld } from './world.js';

/** One alternative of a context, such as `App(v, E)`, as a pattern and as a term to build. */
export interface ContextFrame {
  readonly text: string;
  readonly place: Place;
  readonly sort: Sort;
  readonly hole: Variable;
  readonly matched: { readonly pattern: Term; readonly conditions: readonly Condition[] };
  readonly built: { readonly template: Term; readonly conditions: readonly Condition[] };
}

export interface Context {
  readonly sort: Sort;
  readonly place: Place;
  readonly frames: ContextFrame[];
}

const WORLD = newWorld();

/** The term that `frame` stands for, given all its variables. */
export function filled({ built }: ContextFrame, bindings: Bindings, like?: Term): Term {
  const at = like === undefined ? undefined : positionOf(like);
  const solution =
    built.conditions.length > 0 ? firstSolution(built.conditions, { bindings, world: WORLD }) : undefined;
  return build(built.template, solution?.bindings ?? bindings, at);
}

/** A subterm that frames lead to, with the innermost of them and the term that it matched. */
interface Focus {
  readonly term: Term;
  readonly sort: Sort;
  readonly under?: { readonly frame: ContextFrame; readonly bindings: Bindings; readonly outer: Focus };
}

/** Outer subterms come first, and then those under earlier frames. */
function* foci({ frames }: Context, whole: Focus): Generator<Focus> {
  for (const pending = [whole]; pending.length > 0;) {
    const outer = pending.pop() as Focus;
    checkMemory('a context');
    yield outer;
    const inner: Focus[] = [];
    for (const frame of frames) {
      const { pattern, conditions } = frame.matched;
      if (isNode(pattern) && !(isNode(outer.term) && outer.term.ctor === pattern.ctor)) continue;
      const start = { bindings: new Map(), world: WORLD };
      if (!match(pattern, outer.term, start.bindings)) continue;
      solve(concrete(), [[], []], conditions, start, ({ bindings }) => {
        inner.push({
          term: bindings.get(frame.hole) as Term,
          sort: frame.hole.sort,
          under: { frame, bindings, outer },
        });
        return false;
      });
    }
    for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]);
  }
}

/** Each way to write `whole` as a context around a term of sort `inside`, that is `like` the given one at its root. A signal fits every sort. */
export function* splits(
  context: Context,
  whole: Term,
  [inside, outside]: readonly Sort[],
  like?: Pick<Variable, 'matchType'> | Constructor,
): Generator<[context: Term, inner: Term]> {
  for (const focus of foci(context, { term: whole, sort: outside })) {
    if (like?.matchType === SIGNAL ? matchTypeOf(focus.term) !== SIGNAL : focus.sort !== inside) continue;
    if (like && 'fields' in like && !(isNode(focus.term) && focus.term.ctor === like)) continue;
    let around: Term = holeOf(focus.sort);
    for (let at = focus.under; at; at = at.outer.under)
      around = filled(at.frame, new Map(at.bindings).set(at.frame.hole, around), at.outer.term);
    yield [node(contextRoot(context.sort, outside), [around]), focus.term];
  }
}

/** `E[inner] = whole` as a pattern. `sorts` are those of `inner` and `whole`. */
export function splitting(
  context: Context,
  [variable, inner]: readonly Term[],
  whole: Term,
  sorts: readonly Sort[],
): Condition {
  const pair = tupleOf([context.sort, sorts[0]]);
  function* pairs([term]: readonly Term[]): Generator<Term> {
    for (const parts of splits(
      context,
      term,
      sorts,
      isNode(inner) ? inner.ctor : isVariable(inner) ? inner : undefined,
    ))
      yield node(pair, parts);
  }
  const written: Guard['written'] = ([term], result) => `${result.replace(/^\((.*?), (.*)\)$/s, '$1[$2]')} = ${term}`;
  const callee = pureGuard('split', pairs, written, { ...IN_PATTERN, context });
  return {
    kind: 'condition',
    callee,
    args: [whole],
    result: node(pair, [variable, inner]),
    sorts: [sorts[1]],
    sort: pair.sort,
  };
}

/** `whole = E[inner]` as a term to build. */
export function plugging(context: Context, args: readonly Term[], whole: Term, sorts: readonly Sort[]): Condition {
  const callee = pureGuard(
    'plug',
    ([around, inner]) => [
      plug<Term>(around, inner, [matchTypeOf(inner) === SIGNAL ? undefined : sorts[0], sorts[1]], node),
    ],
    ([around, inner], result) => `${result} = ${around}[${inner}]`,
    { context },
  );
  return { kind: 'condition', callee, args, result: whole, sorts: [context.sort, sorts[0]], sort: sorts[1] };
}

// All terms of a given size, over two names and the two simplest constants of each sort.
import { contextRoot, holeOf } from '../term/context.js';
import { TermMap } from '../term/map.js';
import type { Constructor, Sort } from '../term/sort.js';
import { type Term, list, node } from '../term/term.js';
import type { Grammar } from './grammar.js';
import { type Scope, scopeOfChild } from './scope.js';

/** Items that have no size, such as names, would make lists without end. */
const MAX_FREE_ITEMS = 2;

function* lists(grammar: Grammar, sort: Sort, size: number, scope: Scope, freeItems: number): Generator<Term> {
  if (size === 0) yield list(sort, []);
  for (let first = freeItems > 0 ? 0 : 1; first <= size; first++) {
    for (const head of termsOfSize(grammar, sort.parameters[0], first, scope)) {
      for (const tail of lists(grammar, sort, size - first, scope, freeItems - (first === 0 ? 1 : 0)))
        yield list(sort, [head], tail);
    }
  }
}

/** Fills the fields in `order` in every way. */
function* nodes(
  grammar: Grammar,
  ctor: Constructor,
  order: readonly number[],
  args: Term[],
  size: number,
  scope: Scope,
): Generator<Term> {
  if (order.length === 0) {
    if (size === 0) yield node(ctor, args);
    return;
  }
  const [index, ...rest] = order;
  const binds = ctor.binders.some((binder) => binder.names === index);
  const inner = binds ? scope : scopeOfChild(node(ctor, args), index, scope);
  for (let share = rest.length === 0 ? size : 0; share <= size; share++) {
    for (const arg of termsOfSize(grammar, ctor.fields[index].sort, share, inner)) {
      let isDeadEnd = !binds;
      for (const term of nodes(grammar, ctor, rest, args.with(index, arg), size - share, scope)) {
        isDeadEnd = false;
        yield term;
      }
      // What fits the other fields depends only on this one's size. Trying each term would be exponential in their number.
      if (isDeadEnd) break;
    }
  }
}

/** The terms of `sort` with exactly `size` constructors that may stand in `scope`. */
export function* termsOfSize(grammar: Grammar, sort: Sort, size: number, scope: Scope = []): Generator<Term> {
  if (sort.kind === 'List') yield* lists(grammar, sort, size, scope, MAX_FREE_ITEMS);
  else if (sort.kind === 'context') {
    const { program } = grammar.language;
    if (size === 0) yield node(contextRoot(sort, program), [holeOf(program)]);
  } else if (sort.kind !== 'declared') {
    if (size === 0) yield* sort.kind === 'Map' ? [TermMap.of(sort)] : grammar.constants(sort, 'plain').slice(0, 2);
  } else if (size > 0) {
    for (const ctor of grammar.constructors(sort, scope)) {
      if (grammar.smallestWith(ctor, scope) > size) continue;
      const names = grammar.namesInScope(ctor, scope);
      const isBinder = (index: number): number => Number(ctor.binders.some((binder) => binder.names === index));
      const order = [...ctor.fields.keys()].sort((a, b) => isBinder(b) - isBinder(a));
      if (!names)
        yield* nodes(
          grammar,
          ctor,
          order,
          ctor.fields.map(() => false),
          size - 1,
          scope,
        );
      else if (size === 1) yield* names.map((name) => node(ctor, [name]));
    }
  }
}

/** All terms with at most `largest` constructors, the smallest first. */
export function* termsUpTo(grammar: Grammar, sort: Sort, largest: number, scope: Scope = []): Generator<Term> {
  for (let size = 0; size <= largest; size++) yield* termsOfSize(grammar, sort, size, scope);
}

/** The first `most` items. */
export function* take<Item>(items: Iterable<Item>, most: number): Generator<Item> {
  let left = most;
  if (left <= 0) return;
  for (const item of items) {
    yield item;
    if (--left <= 0) return;
  }
}

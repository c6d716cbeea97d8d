// A `not` or an `each` whose premises take steps, read or print. Any other is lowered to a judgment.
import { type Bindings, build, matchAll } from '../term/match.js';
import type { Constructor } from '../term/sort.js';
import { type Term, type Variable, list, node, unlist } from '../term/term.js';
import type { Solution } from './evaluate.js';
import type { Claim, Returned } from './language.js';
import type { World } from './world.js';

/** The guard's arguments are the `shared` variables, the state, and for an `each` the lists that are known. */
export interface Nested {
  readonly shared: readonly Variable[];
  readonly state: readonly Variable[];
  readonly claims: readonly Claim[];
  readonly each?: {
    readonly items: readonly Variable[];
    /** What one place gives: the state after it, and then an item for each list that is built. */
    readonly gives: readonly Term[];
    /** It holds the last state and the lists that were built. */
    readonly result: Constructor;
  };
}

/** Gives the solutions of claims, and throws a `LimitError` after them if there may be more. */
export type SolveClaims = (claims: readonly Claim[], known: Solution) => Iterable<Solution>;

const bound = (variables: readonly Variable[], terms: readonly Term[], bindings: Bindings = new Map()): Bindings => {
  matchAll(variables, terms, bindings);
  return bindings;
};

export function* nestedResults(
  { shared, state, claims, each }: Nested,
  args: readonly Term[],
  world: World,
  solve: SolveClaims,
): Generator<Returned> {
  const [given, store] = [args.slice(0, shared.length), args.slice(shared.length, shared.length + state.length)];
  if (!each) {
    const [first] = solve(claims, { bindings: bound([...shared, ...state], args), world });
    return yield { term: first === undefined, world };
  }
  const lists = args.slice(shared.length + state.length).map((term) => unlist(term).items);
  const [{ length }] = lists;
  if (lists.some((items) => items.length !== length)) return;
  // For each place so far, its further solutions and what its present one gives.
  const places: Iterator<Solution>[] = [];
  const rows: { terms: readonly Term[]; world: World }[] = [{ terms: store, world }];
  for (;;) {
    const { terms, world } = rows[places.length];
    const current = terms.slice(0, state.length);
    if (places.length === length) {
      const built = each.result.fields.slice(state.length).map(({ sort }, i) =>
        list(
          sort,
          rows.slice(1).map((row) => row.terms[state.length + i]),
        ),
      );
      yield { term: node(each.result, [...current, ...built]), world };
    } else {
      const items = lists.map((all) => all[places.length]);
      const bindings = bound([...shared, ...state, ...each.items], [...given, ...current, ...items]);
      places.push(solve(claims, { bindings, world })[Symbol.iterator]());
    }
    let next = places.at(-1)?.next();
    for (; next?.done; next = places.at(-1)?.next()) places.pop();
    if (!next) return;
    const solution = next.value;
    rows[places.length] = { terms: each.gives.map((term) => build(term, solution.bindings)), world: solution.world };
  }
}

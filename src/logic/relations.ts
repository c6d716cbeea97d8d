// The premises of a judgment's rule that are not judgments themselves. Each runs in whichever direction it can, or throws
// `Blocked`.
import { KEYS } from '../core/builtins.js';
import { type Context, splits } from '../core/contexts.js';
import { ALL_VALUES, APPEND, MATCH, UPDATE } from '../core/guards.js';
import type { Condition, Judgment } from '../core/language.js';
import { plug } from '../term/context.js';
import { TermMap } from '../term/map.js';
import type { Sort } from '../term/sort.js';
import { type Term, unlist } from '../term/term.js';
import { type Surroundings, matchTypeIn, resultsOn, updated } from './calls.js';
import {
  type Value,
  Blocked,
  Unknown,
  current,
  hasRoot,
  known,
  listOf,
  make,
  mapIn,
  resolved,
  spineOf,
  withEntry,
} from './values.js';

export interface Relating extends Surroundings {
  /** Goes on with each of `items` for which `attempt` succeeds, in turn. */
  choose<Item>(items: Iterable<Item>, attempt: (item: Item) => boolean): boolean;
  /** The order in which the ways to cut a list are tried. */
  ordered<Item>(items: Iterable<Item>): Iterable<Item>;
  /** The solutions of a goal, from a search of its own. */
  solutions(judgment: Judgment, args: readonly Value[]): Iterable<readonly Term[]>;
}

/** `whole` is `front` and then `back`. The front of a list pattern may be of no interest. */
export interface Appending {
  readonly sort: Sort;
  readonly front: Value;
  readonly back: Value;
  readonly whole: Value;
}

export function appendingIn({ callee, sort }: Condition, values: readonly Value[]): Appending | undefined {
  const [first, second, third] = values;
  if (callee === APPEND) return { sort, front: first, back: second, whole: third };
  if (callee.kind !== 'guard') return undefined;
  if (callee.name === 'suffix') return { sort, front: new Unknown(sort), back: second, whole: first };
  return callee.name === 'prefix' ? { sort, front: third, back: second, whole: first } : undefined;
}

function append({ sort, front, back, whole }: Appending, search: Relating): boolean {
  const { unifier } = search;
  const first = spineOf(front);
  const frontEnd = first.rests[first.items.length];
  if (!(frontEnd instanceof Unknown))
    return (
      hasRoot(frontEnd) &&
      frontEnd.ctor.role === 'nil' &&
      unifier.unify(listOf(sort, first.items, current(back)), whole)
    );
  const { items, rests } = spineOf(whole);
  const end = rests[items.length];
  if (end instanceof Unknown) throw new Blocked([frontEnd, end]);
  return search.choose(
    search.ordered(rests.keys()),
    (length) => unifier.unify(back, rests[length]) && unifier.unify(front, listOf(sort, items.slice(0, length))),
  );
}

/** What `attempt` gives, or else what it waits for. */
function tried<Result>(attempt: () => Result): Result | Blocked {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Blocked) return error;
    throw error;
  }
}

function plugs(
  { sorts, sort }: Condition,
  context: Context,
  [around, inner, whole]: readonly Value[],
  search: Relating,
): boolean {
  const { unifier } = search;
  const given = tried(() => known(around));
  if (!(given instanceof Blocked)) {
    const plugged = plug<Value>(given, current(inner), [sorts[1], sort], make);
    return plugged !== undefined && unifier.unify(plugged, whole);
  }
  const term = tried(() => known(whole));
  if (term instanceof Blocked) throw new Blocked([...given.unknowns, ...term.unknowns]);
  const root = current(inner);
  const ways = splits(context, term, [sorts[1], sort], hasRoot(root) ? root.ctor : undefined);
  return search.choose(ways, ([outer, part]) => unifier.unify(inner, part) && unifier.unify(around, outer));
}

/** If only the updated map is known, as in `g[x := t] ⊢ Var(x) : t`, the first one lacked the key or had anything there. */
function updates([map, key, value, whole]: readonly Value[], search: Relating): boolean {
  const { unifier } = search;
  const [before, after] = [current(map), current(whole)];
  if (!(before instanceof Unknown)) {
    const result = updated([before, key, value]);
    return result !== undefined && unifier.unify(result, whole);
  }
  if (after instanceof Unknown) throw new Blocked([before, after]);
  const [entries, at] = [mapIn(after), known(key)];
  const entry = entries?.get(at);
  if (!entries || entry === undefined || !unifier.unify(entry, value)) return false;
  const without = resolved({ kind: 'entries', map: entries.remove(at) });
  const anything = withEntry(after as Term, at, new Unknown(entries.sort.parameters[1]));
  return search.choose([without, anything], (earlier) => unifier.unify(map, earlier));
}

/** `keys` backwards, as in "there is a store typing with the domain of the store". */
function withKeys(map: Value, keys: Value, { unifier }: Relating): boolean {
  const [whole, listed] = [current(map) as Unknown, tried(() => known(keys))];
  if (listed instanceof Blocked) throw new Blocked([whole, ...listed.unknowns]);
  const entry = (rest: Value, key: Term): Value => withEntry(rest as Term, key, new Unknown(whole.sort.parameters[1]));
  return unifier.unify(whole, unlist(listed).items.reduce(entry, TermMap.of(whole.sort)));
}

/** `values` are the arguments of `condition`, and last its result. */
export function relate(condition: Condition, values: readonly Value[], search: Relating): boolean {
  const { callee } = condition;
  const { unifier } = search;
  const [args, result] = [values.slice(0, -1), values[values.length - 1]];
  if (callee === MATCH) return unifier.unify(result, args[0]);
  if (callee === UPDATE) return updates(values, search);
  const appending = appendingIn(condition, values);
  if (appending) return append(appending, search);
  if (callee.kind === 'guard') {
    const { matchType, context, judgment, name } = callee;
    if (matchType) return matchTypeIn(args[0], callee === ALL_VALUES) === matchType;
    if (context && name === 'plug') return plugs(condition, context, values, search);
    if (judgment) return !!search.solutions(judgment, args.map(known))[Symbol.iterator]().next().done;
  }
  if (callee === KEYS && current(args[0]) instanceof Unknown && !withKeys(args[0], result, search)) return false;
  const results = [...resultsOn(condition, args, search)];
  return results.length === 1
    ? unifier.unify(results[0], result)
    : search.choose(results, (each) => unifier.unify(each, result));
}

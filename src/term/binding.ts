// Free variables and substitution, from the `variable` and `binds` marks alone.
import type { Binder, Sort } from './sort.js';
import { type Node, type Term, isNode, name, nameText, node, unlist, withArgs } from './term.js';
import { childrenOf, fold, replace, subterms, withChildren } from './walk.js';

export function isOccurrence(term: Term): term is Node {
  return isNode(term) && term.ctor.variable;
}

/** What stands in a binder's name field: names, and in an abstract term unknowns for some of them. */
export function namesOf(term: Node, binder: Binder): Term[] {
  const field = term.args[binder.names];
  if (term.ctor.fields[binder.names].sort.kind !== 'List') return [field];
  const { items, tail } = unlist(field);
  return tail === undefined ? items : [...items, tail];
}

interface Bound {
  readonly name: Term;
  readonly sort: Sort | undefined;
}

function bindingsIn(term: Term, index: number): Bound[] {
  if (!isNode(term)) return [];
  return term.ctor.binders
    .filter((binder) => binder.scope.includes(index))
    .flatMap((binder) => namesOf(term, binder).map((name) => ({ name, sort: binder.sort })));
}

/** The names that `term` binds in its child `index`, for variables of `sort`. */
export function boundIn(term: Term, index: number, sort: Sort): Term[] {
  return bindingsIn(term, index)
    .filter((bound) => (bound.sort ?? sort) === sort)
    .map((bound) => bound.name);
}

/** The free occurrences of variables in `term`, one for each name and sort. */
export function freeOccurrences(term: Term): Node[] {
  const free: Node[] = [];
  // For each name, the sorts that are bound here (`undefined` is every sort), and those already found free.
  const bound = new Map<Term, (Sort | undefined)[]>();
  const found = new Map<Term, Sort[]>();
  fold<{ term: Term; binds: readonly Bound[] }, unknown>({ term, binds: [] }, ({ term, binds }) => {
    for (const { name, sort } of binds) listAt(bound, name).push(sort);
    if (isOccurrence(term)) {
      const [name, { sort }] = [term.args[0], term.ctor];
      const hidden = listAt(bound, name).findLastIndex((binding) => (binding ?? sort) === sort) >= 0;
      if (!hidden && !listAt(found, name).includes(sort)) {
        listAt(found, name).push(sort);
        free.push(term);
      }
    }
    const parts = childrenOf(term).map((child, i) => ({ term: child, binds: bindingsIn(term, i) }));
    return { parts, combine: () => binds.forEach(({ name }) => listAt(bound, name).pop()) };
  });
  return free;
}

function listAt<Item>(lists: Map<Term, Item[]>, key: Term): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key) as Item[];
}

/** Replaces the free occurrences of `target` of `sort`. `prepare` may first alter each node on the way. */
function replaceFree(
  term: Term,
  target: Term,
  sort: Sort,
  replacement: (occurrence: Node) => Term,
  prepare: (parent: Node) => Node = (parent) => parent,
): Term {
  return fold<{ term: Term; hidden: boolean }, Term>({ term, hidden: false }, ({ term, hidden }) => {
    if (hidden || typeof term !== 'object') return { result: term };
    if (isOccurrence(term)) {
      return { result: term.args[0] === target && term.ctor.sort === sort ? replacement(term) : term };
    }
    const parent = isNode(term) ? prepare(term) : term;
    const parts = childrenOf(parent).map((term, i) => ({ term, hidden: boundIn(parent, i, sort).includes(target) }));
    return { parts, combine: (children) => withChildren(parent, children) };
  });
}

/** `parent` with `to` in place of the name `from` that it binds. */
export function renameBound(parent: Node, from: Term, to: Term): Node {
  const renamed = (occurrence: Node): Term => node(occurrence.ctor, [to], occurrence.at);
  const args = parent.args.map((arg, i) => {
    if (parent.ctor.binders.some((binder) => binder.names === i)) {
      return replace(arg, (item) => (item === from ? to : undefined));
    }
    return freeOccurrences(arg)
      .filter((use) => use.args[0] === from && boundIn(parent, i, use.ctor.sort).includes(from))
      .reduce((scope, use) => replaceFree(scope, from, use.ctor.sort, renamed), arg);
  });
  return withArgs(parent, args);
}

function primed(old: symbol, avoid: readonly Term[]): symbol {
  const taken = new Set(avoid.flatMap(subterms));
  let text = nameText(old);
  while (taken.has(name(text))) text += "'";
  return name(text);
}

/** `term` with `replacement` for the free variable `target` of `sort`, avoiding capture. */
export function subst(term: Term, target: symbol, replacement: Term, sort: Sort): Term {
  let free: Node[] | undefined;
  const reaches = (parent: Node, i: number): boolean =>
    !boundIn(parent, i, sort).includes(target) &&
    freeOccurrences(parent.args[i]).some((use) => use.args[0] === target && use.ctor.sort === sort);
  const avoidCapture = (parent: Node): Node => {
    if (parent.ctor.binders.length === 0) return parent;
    free ??= freeOccurrences(replacement);
    return free.reduce((current, use) => {
      const old = use.args[0] as symbol;
      const captures = current.args.some(
        (_, i) => boundIn(current, i, use.ctor.sort).includes(old) && reaches(current, i),
      );
      return captures ? renameBound(current, old, primed(old, [current, replacement, target])) : current;
    }, parent);
  };
  return replaceFree(term, target, sort, () => replacement, avoidCapture);
}

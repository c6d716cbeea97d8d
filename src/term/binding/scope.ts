// Free variables and substitution, from the `variable` and `binds` marks alone.
import { limits, termTooLarge } from '../limits.js';
import type { Binder, Constructor, Sort } from '../sort.js';
import { type Node, type Term, isMap, isNode, name, nameText, node, withArgs } from '../term.js';
import { childrenOf, rebuild, fold, subterms } from '../walk.js';

export function isOccurrence(term: Term): term is Node {
  return isNode(term) && term.ctor.variable;
}

const holdsNames = (sort: Sort): boolean =>
  sort.kind === 'Name' || (sort.kind === 'List' && holdsNames(sort.parameters[0]));

/** Whether field `index` of a term that a binder is given holds names for that binder. Those of an inner binder are its own. */
export function offersNames({ declares, binders, fields }: Constructor, index: number): boolean {
  return declares.includes(index) || (fields[index].sort.declares && !binders.some(({ names }) => names === index));
}

/** `field`, of `sort`, with `change` applied to each name that it gives to its binder, and to each unknown that may be one. */
export function mapDeclared(field: Term, sort: Sort, change: (name: Term) => Term): Term {
  return fold<{ term: Term; sort?: Sort }, Term>({ term: field, sort }, ({ term, sort }) => {
    if (!sort || isMap(term)) return { result: term };
    if (!isNode(term)) return { result: holdsNames(sort) || sort.declares ? change(term) : term };
    const { ctor } = term;
    const parts = term.args.map((arg, i) => ({
      term: arg,
      sort: ctor.role === 'cons' || offersNames(ctor, i) ? ctor.fields[i].sort : undefined,
    }));
    return { parts, combine: (args) => withArgs(term, args) };
  });
}

/** The names that a binder binds, and in an abstract term unknowns for some of them. */
export function namesOf(term: Node, binder: Binder): Term[] {
  const [field, { sort }] = [term.args[binder.names], term.ctor.fields[binder.names]];
  if (sort.kind === 'Name') return [field];
  const names: Term[] = [];
  mapDeclared(field, sort, (name) => (names.push(name), name));
  return names;
}

export interface Bound {
  readonly name: Term;
  readonly sort: Sort | undefined;
}

/** Where a walk enters or leaves the scope of some names. */
interface Entering {
  readonly kind: 'entering';
  readonly binds: readonly Bound[];
  readonly leaves: boolean;
}

const UNBOUND: readonly Bound[] = [];

export function bindingsIn(term: Term, index: number): readonly Bound[] {
  if (!isNode(term)) return UNBOUND;
  let all: Bound[] | undefined;
  for (const binder of term.ctor.binders)
    if (binder.scope.includes(index))
      for (const name of namesOf(term, binder)) (all ??= []).push({ name, sort: binder.sort });
  return all ?? UNBOUND;
}

/** The names that `term` binds in its child `index`, for variables of `sort`. */
export function boundIn(term: Term, index: number, sort: Sort): Term[] {
  const names: Term[] = [];
  for (const bound of bindingsIn(term, index)) if ((bound.sort ?? sort) === sort) names.push(bound.name);
  return names;
}

/** The free occurrences of variables in `term`, one for each name and sort. */
export function freeOccurrences(term: Term): Node[] {
  const free: Node[] = [];
  // For each name, the sorts that are bound here (`undefined` is every sort), and those already found free.
  const bound = new Map<Term, (Sort | undefined)[]>();
  const found = new Map<Term, Sort[]>();
  const pending: (Term | Entering)[] = [term];
  for (let left = limits['term-size'], next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next !== 'object') continue;
    if (next.kind === 'entering') {
      for (const { name, sort } of next.binds)
        if (next.leaves) listAt(bound, name).pop();
        else listAt(bound, name).push(sort);
    } else if (isOccurrence(next)) {
      const [name, { sort }] = [next.args[0], next.ctor];
      const hidden = (bound.get(name)?.findLastIndex((binding) => (binding ?? sort) === sort) ?? -1) >= 0;
      if (hidden || listAt(found, name).includes(sort)) continue;
      listAt(found, name).push(sort);
      free.push(next);
    } else {
      const children = childrenOf(next);
      if ((left -= children.length) < 0) throw termTooLarge();
      for (let i = children.length - 1; i >= 0; i--) {
        const binds = bindingsIn(next, i);
        if (binds.length === 0) pending.push(children[i]);
        else
          pending.push({ kind: 'entering', binds, leaves: true }, children[i], {
            kind: 'entering',
            binds,
            leaves: false,
          });
      }
    }
  }
  return free;
}

function listAt<Item>(lists: Map<Term, Item[]>, key: Term): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key) as Item[];
}

/** Replaces the free occurrences of `target` of `sort`. `prepare` may first alter each binder on the way. */
function replaceFree(
  term: Term,
  target: Term,
  sort: Sort,
  replacement: (occurrence: Node) => Term,
  prepare?: (parent: Node) => Node,
): Term {
  const isHidden = (parent: Term, i: number): boolean =>
    bindingsIn(parent, i).some((bound) => bound.name === target && (bound.sort ?? sort) === sort);
  const replaced = (part: Term, hidden: boolean): Term | undefined => {
    if (hidden) return part;
    if (!isNode(part) || !part.ctor.variable) return undefined;
    return part.args[0] === target && part.ctor.sort === sort ? replacement(part) : part;
  };
  return rebuild(term, false, replaced, isHidden, prepare);
}

/** `parent` with `to` in place of the name `from` that it binds. */
export function renameBound(parent: Node, from: Term, to: Term): Node {
  const renamed = (occurrence: Node): Term => node(occurrence.ctor, [to], occurrence.at);
  const args = parent.args.map((arg, i) => {
    const declaring = parent.ctor.binders.some((binder) => binder.names === i)
      ? mapDeclared(arg, parent.ctor.fields[i].sort, (item) => (item === from ? to : item))
      : arg;
    return freeOccurrences(arg)
      .filter((use) => use.args[0] === from && boundIn(parent, i, use.ctor.sort).includes(from))
      .reduce((scope, use) => replaceFree(scope, from, use.ctor.sort, renamed), declaring);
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
    if (free.length === 0) return parent;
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

/** `subst` for all of `targets` at once, so that none is replaced within the replacement of another. */
export function substAll(term: Term, targets: readonly Term[], replacements: readonly Term[], sort: Sort): Term {
  // No text can hold a lone surrogate, so no term has these names.
  const standIns = targets.map((_, i) => name(`\uD800${i}`));
  const apart = targets.reduce<Term>(
    (current, target, i) => replaceFree(current, target, sort, ({ ctor, at }) => node(ctor, [standIns[i]], at)),
    term,
  );
  return standIns.reduce<Term>((current, standIn, i) => subst(current, standIn, replacements[i], sort), apart);
}

/** The first of `x`, `x1`, `x2`, … that occurs nowhere in `terms`. */
export function freshName(terms: readonly Term[]): symbol {
  const taken = new Set(terms.flatMap(subterms));
  for (let n = 0; ; n++) if (!taken.has(name(`x${n || ''}`))) return name(`x${n || ''}`);
}

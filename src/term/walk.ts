// A long program is a deep term, so nothing here recurses far. Sharing can make a term vast, so each walk counts its nodes.
import { pairs } from './collections.js';
import { limits, termTooLarge } from './limits.js';
import { TermMap } from './map.js';
import { type Node, type Term, type Variable, isMap, isNode, isUnknown, isVariable, withArgs } from './term.js';

/** Recursion is the faster way, as far as JavaScript's stack allows. Walks nest, so each takes little of it. */
const MAX_RECURSION = 100;
const NO_CHILDREN: readonly Term[] = [];

/** A node's arguments, or a map's keys and values in turn. */
export function childrenOf(term: Term): readonly Term[] {
  if (isNode(term)) return term.args;
  if (!isMap(term)) return NO_CHILDREN;
  // `flat` is several times slower, and this is the checker's hottest path.
  const children: Term[] = [];
  for (const [key, value] of term.entries()) children.push(key, value);
  return children;
}

/** The inverse of `childrenOf`. */
export function withChildren(term: Term, children: readonly Term[]): Term {
  if (isNode(term)) return withArgs(term, children);
  if (!isMap(term)) return term;
  return TermMap.of(term.sort, pairs(children), term.open);
}

/** Whether `test` holds for a subterm. Parents are tried before children, and left before right. */
export function someSubterm(term: Term, test: (subterm: Term) => boolean): boolean {
  const pending = [term];
  let left = limits['term-size'];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (--left < 0) throw termTooLarge();
    if (test(next)) return true;
    if (typeof next !== 'object') continue;
    const children = childrenOf(next);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return false;
}

/** `terms` and everything in them, parents first. `flatMap` is several times slower. */
export function allSubterms(terms: readonly Term[]): Term[] {
  const [found, pending] = [[] as Term[], terms.toReversed()];
  const most = limits['term-size'] * terms.length;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (found.push(next) > most) throw termTooLarge();
    if (typeof next !== 'object') continue;
    const children = next.kind === 'node' ? next.args : childrenOf(next);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return found;
}

export const subterms = (term: Term): Term[] => allSubterms([term]);

/** What a fold does with one item: give its result at once, or from the results of `parts`. */
export type Visit<Item, Result> =
  { readonly result: Result } | { readonly parts: readonly Item[]; readonly combine: (results: Result[]) => Result };

/** Structural recursion, to any depth. */
export function fold<Item, Result>(root: Item, visit: (item: Item) => Visit<Item, Result>): Result {
  let left = limits['term-size'];
  const recurse = (item: Item, depth: number): Result => {
    if (depth === MAX_RECURSION) return foldDeeply(item, visit, () => --left);
    if (--left < 0) throw termTooLarge();
    const step = visit(item);
    if ('result' in step) return step.result;
    const results = new Array<Result>(step.parts.length);
    for (let i = 0; i < results.length; i++) results[i] = recurse(step.parts[i], depth + 1);
    return step.combine(results);
  };
  return recurse(root, 0);
}

function foldDeeply<Item, Result>(root: Item, visit: (item: Item) => Visit<Item, Result>, spend: () => number): Result {
  const open: Exclude<Visit<Item, Result>, { result: Result }>[] = [];
  /** Those of the parts of all open items, and where each item's begin. */
  const [results, starts] = [[] as Result[], [] as number[]];
  let step = visit(root);
  for (;;) {
    if ('result' in step) {
      if (open.length === 0) return step.result;
      results.push(step.result);
    } else {
      open.push(step);
      starts.push(results.length);
    }
    const { parts, combine } = open[open.length - 1];
    const done = results.length - starts[starts.length - 1];
    if (done < parts.length) {
      if (spend() <= 0) throw termTooLarge();
      step = visit(parts[done]);
    } else {
      open.pop();
      step = { result: combine(results.splice(starts.pop() as number)) };
    }
  }
}

/** `replace`, where each child has the context that `below` makes from its parent's. `prepare` may first alter each node. */
export function rebuild<Context>(
  root: Term,
  start: Context,
  replacement: (term: Term, context: Context) => Term | undefined,
  below?: (parent: Term, index: number, context: Context) => Context,
  prepare?: (parent: Node) => Node,
): Term {
  let left = limits['term-size'];
  const deeply = (term: Term, context: Context): Term =>
    fold<[Term, Context], Term>([term, context], ([given, own]) => {
      if (--left < 0) throw termTooLarge();
      const result = replacement(given, own);
      if (result !== undefined || typeof given !== 'object') return { result: result ?? given };
      const part = prepare && given.kind === 'node' ? prepare(given) : given;
      const parts = childrenOf(part).map((child, i): [Term, Context] => [child, below ? below(part, i, own) : own]);
      return { parts, combine: (children) => withChildren(part, children) };
    });
  const visit = (given: Term, context: Context, depth: number): Term => {
    if (depth === MAX_RECURSION) return deeply(given, context);
    if (--left < 0) throw termTooLarge();
    const result = replacement(given, context);
    if (result !== undefined || typeof given !== 'object') return result ?? given;
    const term = prepare && given.kind === 'node' ? prepare(given) : given;
    const children = childrenOf(term);
    let changed: Term[] | undefined;
    for (let i = 0; i < children.length; i++) {
      const child = visit(children[i], below ? below(term, i, context) : context, depth + 1);
      if (child !== children[i]) (changed ??= children.slice())[i] = child;
    }
    return changed ? withChildren(term, changed) : term;
  };
  return visit(root, start, 0);
}

/** Replaces each outermost subterm for which `replacement` gives a term. */
export function replace(term: Term, replacement: (subterm: Term) => Term | undefined): Term {
  return rebuild(term, undefined, (part) => replacement(part));
}

/** The number of declared constructors in a term. */
export function size(term: Term): number {
  let count = 0;
  for (const part of subterms(term)) if (isNode(part) && part.ctor.role === 'declared') count++;
  return count;
}

/** The distinct variables of `terms`, in order of appearance. */
export function variablesOf(terms: readonly Term[]): Variable[] {
  const found = new Set<Variable>();
  for (const part of allSubterms(terms)) if (isVariable(part)) found.add(part);
  return [...found];
}

/** A ground term stands for itself alone. */
export function isGround(term: Term): boolean {
  if (typeof term !== 'object') return true;
  return !someSubterm(term, (subterm) => isUnknown(subterm) || (isMap(subterm) && subterm.open));
}

// A long program is a deep term, so nothing here recurses. Sharing can make a term vast, so each walk counts its nodes.
import { limits, termTooLarge } from './limits.js';
import { TermMap } from './map.js';
import { type Term, type Variable, isMap, isNode, isUnknown, isVariable, withArgs } from './term.js';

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
  const entries = Array.from(
    { length: children.length / 2 },
    (_, i) => [children[2 * i], children[2 * i + 1]] as const,
  );
  return TermMap.of(term.sort, entries, term.open);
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

/** `term` and everything in it, parents first. */
export function subterms(term: Term): Term[] {
  const found: Term[] = [];
  someSubterm(term, (subterm) => found.push(subterm) < 0);
  return found;
}

/** What a fold does with one item: give its result at once, or from the results of `parts`. */
export type Visit<Item, Result> =
  { readonly result: Result } | { readonly parts: readonly Item[]; readonly combine: (results: Result[]) => Result };

/** Structural recursion on an explicit stack. */
export function fold<Item, Result>(root: Item, visit: (item: Item) => Visit<Item, Result>): Result {
  const open: { parts: readonly Item[]; combine: (results: Result[]) => Result; results: Result[] }[] = [];
  let step = visit(root);
  for (let left = limits['term-size']; ;) {
    if ('result' in step) {
      if (open.length === 0) return step.result;
      open[open.length - 1].results.push(step.result);
    } else open.push({ parts: step.parts, combine: step.combine, results: [] });
    const top = open[open.length - 1];
    if (top.results.length < top.parts.length) {
      if (--left <= 0) throw termTooLarge();
      step = visit(top.parts[top.results.length]);
    } else {
      open.pop();
      step = { result: top.combine(top.results) };
    }
  }
}

/** Replaces each outermost subterm for which `replacement` gives a term. */
export function replace(term: Term, replacement: (subterm: Term) => Term | undefined): Term {
  return fold<Term, Term>(term, (subterm) => {
    const result = replacement(subterm);
    if (result !== undefined || typeof subterm !== 'object') return { result: result ?? subterm };
    return { parts: childrenOf(subterm), combine: (children) => withChildren(subterm, children) };
  });
}

/** The number of declared constructors in a term. */
export function size(term: Term): number {
  return subterms(term).filter((subterm) => isNode(subterm) && subterm.ctor.role === 'declared').length;
}

/** The distinct variables of `terms`, in order of appearance. */
export function variablesOf(terms: readonly Term[]): Variable[] {
  return [...new Set(terms.flatMap(subterms).filter(isVariable))];
}

/** A ground term stands for itself alone. */
export function isGround(term: Term): boolean {
  if (typeof term !== 'object') return true;
  return !someSubterm(term, (subterm) => isUnknown(subterm) || (isMap(subterm) && subterm.open));
}

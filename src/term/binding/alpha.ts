// Equality up to the names of bound variables.
import { isOccurrence, mapDeclared } from './scope.js';
import { obtain } from '../collections.js';
import { equal } from '../compare.js';
import type { Sort } from '../sort.js';
import { isMap, isNode, node, type Term } from '../term.js';
import { childrenOf, fold, withChildren } from '../walk.js';

interface Renaming {
  readonly from: Term;
  readonly to: Term;
  readonly sort: Sort | undefined;
}

/** `root` with a number for each bound name, in the order in which the binders are met. */
function numbered(root: Term): Term {
  const inScope = new Map<Term, Renaming[]>();
  const renamingsOf = (name: Term): Renaming[] => obtain(inScope, name, () => []);
  let count = 0n;
  return fold<{ term: Term; binds: readonly Renaming[] }, Term>({ term: root, binds: [] }, ({ term, binds }) => {
    for (const renaming of binds) renamingsOf(renaming.from).push(renaming);
    const children = [...childrenOf(term)];
    const inner = children.map((): Renaming[] => []);
    if (isOccurrence(term)) {
      const { sort } = term.ctor;
      children[0] = renamingsOf(children[0]).findLast((each) => (each.sort ?? sort) === sort)?.to ?? children[0];
    }
    if (isNode(term)) {
      const numbers = new Map<number, Map<Term, Term>>();
      for (const { names, scope, sort } of term.ctor.binders) {
        const own = obtain(numbers, names, () => new Map<Term, Term>());
        children[names] = mapDeclared(term.args[names], term.ctor.fields[names].sort, (name) =>
          obtain(own, name, () => count++),
        );
        for (const index of scope) for (const [from, to] of own) inner[index].push({ from, to, sort });
      }
    }
    const combine = (parts: Term[]): Term => {
      for (const { from } of binds) renamingsOf(from).pop();
      return isNode(term) ? node(term.ctor, parts) : withChildren(term, parts);
    };
    return { parts: children.map((child, i) => ({ term: child, binds: inner[i] })), combine };
  });
}

/** Whether two terms differ at most in their names. Most that differ do so near the root. */
function haveOneShape(left: Term, right: Term): boolean {
  for (const pending = [left, right]; pending.length > 0;) {
    const [b, a] = [pending.pop() as Term, pending.pop() as Term];
    if (a === b || (typeof a === 'symbol' && typeof b === 'symbol') || (isMap(a) && isMap(b))) continue;
    if (!isNode(a) || !isNode(b) || a.ctor !== b.ctor) return false;
    for (let i = a.args.length - 1; i >= 0; i--) pending.push(a.args[i], b.args[i]);
  }
  return true;
}

export function alphaEqual(a: Term, b: Term): boolean {
  return equal(a, b) || (haveOneShape(a, b) && equal(numbered(a), numbered(b)));
}

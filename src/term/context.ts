// Evaluation contexts as terms. A context is a term with one hole, under a root that gives it the context's sort.
import { obtain } from './collections.js';
import { once } from './once.js';
import { type Constructor, type Sort, NON_VALUE, builtInConstructor } from './sort.js';
import { type Node, type Term, isNode, node } from './term.js';
import { childrenOf } from './walk.js';

export const holeOf = once((sort: Sort): Node =>
  node({ ...builtInConstructor('hole', '□', sort), matchType: NON_VALUE, runtime: true }),
);

const rootsOf = once<Sort, Map<Sort, Constructor>>(() => new Map());

/** The root of the contexts of sort `context` that give a term of sort `outer`. */
export function contextRoot(context: Sort, outer: Sort): Constructor {
  return obtain(rootsOf(context), outer, () => ({
    ...builtInConstructor('context', context.name, context, [{ name: 'term', sort: outer }]),
    runtime: true,
  }));
}

/** A place in a term: the child `index` of `parent`, which itself stands at `above`. */
export interface Path {
  readonly parent: Node;
  readonly index: number;
  readonly above: Path | undefined;
}

/** The holes of `term`. One in a context that it holds belongs to that context. */
export function holesIn(term: Term): { hole: Node; path: Path | undefined }[] {
  const found = [];
  const pending: { term: Term; path: Path | undefined }[] = [{ term, path: undefined }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { term: parent, path: above } = next;
    if (!isNode(parent) || parent.ctor.role === 'context') continue;
    if (parent.ctor.role === 'hole') found.push({ hole: parent, path: above });
    childrenOf(parent).forEach((term, index) => pending.push({ term, path: { parent, index, above } }));
  }
  return found;
}

const holeIn = once((context: Node) => holesIn(context.args[0])[0]);

/**
 * `context` with `inner` in its hole, if that has the sort `inside`, where one is given, and the whole the sort `outside`. No binder is renamed.
 * `make` builds the nodes on the way.
 */
export function plug<Part>(
  context: Term,
  inner: Part,
  [inside, outside]: readonly (Sort | undefined)[],
  make: (ctor: Constructor, args: (Part | Term)[], at: Node['at']) => Part,
): Part | undefined {
  if (!isNode(context) || context.ctor.role !== 'context' || context.ctor.fields[0].sort !== outside) return undefined;
  const { hole, path } = holeIn(context);
  if (inside && hole.ctor.sort !== inside) return undefined;
  let whole = inner;
  for (let at = path; at; at = at.above)
    whole = make(at.parent.ctor, (at.parent.args as (Part | Term)[]).with(at.index, whole), at.parent.at);
  return whole;
}

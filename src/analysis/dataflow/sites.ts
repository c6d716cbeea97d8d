// A program's nodes, as terms and as trees, numbered so that "is inside" takes two comparisons.
import { type NodeTree, toTree } from '../../core/tree.js';
import type { Position, Span } from '../../term/position.js';
import { VALUE } from '../../term/sort.js';
import { type Node, type Term, isNode } from '../../term/term.js';
import { subterms } from '../../term/walk.js';

export interface Site {
  readonly term: Node;
  readonly tree: NodeTree;
  readonly span: Span;
  readonly literal: boolean;
  /** When a walk of the program's text enters it, and leaves it. */
  readonly open: number;
  close: number;
}

/** By position, parents first. */
export type Sites = ReadonlyMap<Position | undefined, Site>;

/** A site contains itself. */
export function contains(outer: Site, inner: Site): boolean {
  return outer.open <= inner.open && inner.close <= outer.close;
}

/** Each node of `program` must have a position of its own. */
export function sitesOf(program: Term): Sites {
  const terms = new Map(subterms(program).flatMap((term) => (isNode(term) ? [[term.at, term] as const] : [])));
  const sites = new Map<Position, Site>();
  const pending: ({ part: unknown } | Site)[] = [{ part: toTree(program) }];
  for (let time = 0, next = pending.pop(); next; next = pending.pop()) {
    if (!('part' in next)) next.close = time++;
    else if (typeof next.part === 'object') {
      const tree = next.part as NodeTree;
      const { $span: span, ...fields } = next.part instanceof Map ? ([...next.part] as unknown as NodeTree) : tree;
      if (span) {
        const term = terms.get(span) as Node;
        const site = { term, tree, span, literal: term.ctor.matchType === VALUE, open: time++, close: 0 };
        sites.set(span, site);
        pending.push(site);
      }
      for (const part of Object.values(fields).reverse()) pending.push({ part });
    }
  }
  return sites;
}

import { createRequire } from 'node:module';
import type SortedBTree from 'sorted-btree';
import { compare } from './compare.js';
import type { Sort } from './sort.js';
import type { Term } from './term.js';

// Loaded by `require`, since Node and bundlers disagree on what its default export is.
const { default: BTree } = createRequire(import.meta.url)('sorted-btree') as typeof SortedBTree;
type Tree = SortedBTree.default<Term, Term>;

/** A persistent map with ground keys, in key order. An `open` one is abstract: it may hold further keys. */
export class TermMap {
  readonly kind = 'map';

  private constructor(
    readonly sort: Sort,
    private readonly tree: Tree,
    readonly open: boolean,
  ) {}

  static of(sort: Sort, entries: readonly (readonly [Term, Term])[] = [], open = false): TermMap {
    return new TermMap(sort, new BTree<Term, Term>(entries as [Term, Term][], compare), open);
  }

  get size(): number {
    return this.tree.size;
  }

  get(key: Term): Term | undefined {
    return this.tree.get(key);
  }

  set(key: Term, value: Term): TermMap {
    return new TermMap(this.sort, this.tree.with(key, value, true), this.open);
  }

  remove(key: Term): TermMap {
    return new TermMap(this.sort, this.tree.without(key), this.open);
  }

  largestKey(): Term | undefined {
    return this.tree.maxKey();
  }

  entries(): [Term, Term][] {
    return this.tree.toArray();
  }
}

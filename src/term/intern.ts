import { Rows } from './rows.js';
import type { Node, Term } from './term.js';
import type { TermMap } from './map.js';
import { childrenOf } from './walk.js';

/** Numbers things in the order in which they are first seen. */
export class Numbering<Key> {
  readonly keys: Key[] = [];
  private readonly numbers = new Map<Key, number>();

  of(key: Key): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.keys.push(key) - 1));
    return number;
  }
}

/** The first cell of a row that is no node's. */
const [STAR, MAP] = [-1, -2];

/** Gives terms the same number when they are equal and have the same positions. Each node is looked at once. */
export class Interner {
  private readonly atoms = new Numbering<unknown>();
  private readonly heads = new Numbering<unknown>();
  private readonly rows = new Rows();
  private readonly known = new Map<Term, number>();

  of(root: Term): number {
    let number = this.atOnce(root);
    for (const pending = number === undefined ? [root as Node | TermMap] : []; pending.length > 0;) {
      const height = pending.length;
      const term = pending[height - 1];
      const row = term.kind === 'node' ? [this.heads.of(term.ctor), this.atoms.of(term.at)] : [MAP, Number(term.open)];
      for (const child of childrenOf(term)) {
        const part = this.atOnce(child);
        if (part === undefined) pending.push(child as Node | TermMap);
        else row.push(part);
      }
      if (pending.length > height) continue;
      this.known.set(term, (number = this.rows.numberOf(row, 0, row.length)));
      pending.pop();
    }
    return number as number;
  }

  /** The number of a term, unless that of a part has to be found first. */
  private atOnce(term: Term): number | undefined {
    if (typeof term !== 'object' || term.kind === 'variable') return -1 - this.atoms.of(term);
    if (term.kind !== 'star') return this.known.get(term);
    return this.rows.numberOf([STAR, term.matchType, this.heads.of(term.sort.name), this.atoms.of(term.at)], 0, 4);
  }
}

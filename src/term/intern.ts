import { type Term, isNode, isStar, isVariable, positionOf } from './term.js';
import { childrenOf, fold } from './walk.js';

/** Numbers things in the order in which they are first seen. */
export class Numbering<Key> {
  private readonly numbers = new Map<Key, number>();

  of(key: Key): number {
    const number = this.numbers.get(key) ?? this.numbers.size;
    this.numbers.set(key, number);
    return number;
  }
}

/** Gives terms the same number when they are equal and have the same positions. Each node is looked at once. */
export class Interner {
  private readonly atoms = new Numbering<unknown>();
  private readonly shapes = new Numbering<string>();
  private readonly known = new Map<Term, number>();

  of(root: Term): number {
    return fold<Term, number>(root, (term) => {
      const result = this.known.get(term);
      if (result !== undefined) return { result };
      const combine = (children: number[]): number => {
        const number = this.shapes.of(`${this.head(term)}(${children.join()}`);
        this.known.set(term, number);
        return number;
      };
      return { parts: childrenOf(term), combine };
    });
  }

  private head(term: Term): string {
    if (typeof term !== 'object' || isVariable(term)) return `${this.atoms.of(term)}`;
    const at = this.atoms.of(positionOf(term));
    if (isNode(term)) return `${this.atoms.of(term.ctor)}@${at}`;
    return isStar(term) ? `*${term.matchType} ${term.sort.name}@${at}` : `{${term.open}`;
  }
}

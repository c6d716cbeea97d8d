// The terminals with which a phrase can begin or end: the FIRST sets of a grammar, and their mirror image.
import { obtain } from '../../term/collections.js';
import { type Nonterminal, type Piece, type Production, type Terminal, isTerminal } from './grammar.js';

/** Among the terminals of a phrase that can be empty. */
export const EMPTY: Terminal = '';

/** Gives the terminals at the one `edge` of any row of pieces. */
export function edgesOf(
  productions: readonly Production[],
  edge: 'first' | 'last',
): (pieces: readonly Piece[]) => Set<Terminal> {
  const known = new Map<Nonterminal, Set<Terminal>>();
  const setOf = (head: Nonterminal): Set<Terminal> => obtain(known, head, () => new Set());
  const of = (pieces: readonly Piece[]): Set<Terminal> => {
    const found = new Set<Terminal>();
    for (const { symbol } of edge === 'first' ? pieces : pieces.toReversed()) {
      for (const terminal of isTerminal(symbol) ? [symbol] : setOf(symbol)) found.add(terminal);
      if (!found.delete(EMPTY)) return found;
    }
    return found.add(EMPTY);
  };
  for (let grew = true; grew;) {
    grew = false;
    for (const { head, pieces } of productions) {
      const set = setOf(head);
      for (const terminal of of(pieces)) grew = set.size < set.add(terminal).size || grew;
    }
  }
  return of;
}

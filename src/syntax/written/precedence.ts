// What `left`, `right` and `level` decide. As in yacc, they are asked only where the grammar has a conflict.
import { type Production, isHole } from './grammar.js';

/** A production, of which the pieces before `dot` have been read. */
export interface Item {
  readonly production: Production;
  readonly dot: number;
}

export type Winner = 'reduce' | 'shift' | 'neither' | 'unknown';

/** Which of the two gets the operand that ends `complete` and begins `operator`. */
export function winner(complete: Production, { production: operator, dot }: Item): Winner {
  const [before, after] = [complete.precedence, operator.precedence];
  if (!before || !after || dot !== 1 || !isHole(complete.pieces.at(-1)) || !isHole(operator.pieces[0]))
    return 'unknown';
  if (before.level !== after.level) return before.level > after.level ? 'reduce' : 'shift';
  // A form that is open on one side only has no associativity of its own to give.
  const sides = [
    before.associativity === 'level' && !isHole(complete.pieces[0]) ? after : before,
    after.associativity === 'level' && !isHole(operator.pieces.at(-1)) ? before : after,
  ];
  if (sides.every(({ associativity }) => associativity === 'left')) return 'reduce';
  return sides.every(({ associativity }) => associativity === 'right') ? 'shift' : 'neither';
}

/**
 * Whether `inner` needs brackets as the last operand of `outer`, though no conflict would come of leaving them out.
 * So `f λx. x` and `1 + x := 2` are refused, while `1 + λx. x` is read as most languages read it.
 */
export function isTooLoose(inner: Production, { production: outer, dot }: Item): boolean {
  const [first, last] = [inner.pieces[0], inner.pieces.at(-1)];
  if (!inner.precedence || !outer.precedence || dot !== outer.pieces.length - 1 || !isHole(last)) return false;
  if (inner.head !== outer.pieces[dot].symbol || (isHole(first) && first.symbol.sort.kind === 'declared')) return false;
  const isJuxtaposed = isHole(outer.pieces[dot - 1]);
  if (!isJuxtaposed && !(isHole(first) && isHole(outer.pieces[0]) && outer.head === inner.head)) return false;
  const { level, associativity } = outer.precedence;
  return (
    inner.precedence.level < level || (inner.precedence.level === level && isJuxtaposed && associativity !== 'right')
  );
}

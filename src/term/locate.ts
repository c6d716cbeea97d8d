import type { Span } from './position.js';
import { type Term, isNode, node } from './term.js';
import { childrenOf, fold, withChildren } from './walk.js';

const NOWHERE: Span = { line: 0, column: 0, endLine: 0, endColumn: 0 };

/** A copy of `program` in which each constructor has a position of its own. One without a span gets its parent's. */
export function locate(program: Term): Term {
  return fold<{ term: Term; around: Span }, Term>({ term: program, around: NOWHERE }, ({ term, around }) => {
    const span = (isNode(term) && term.at) || around;
    const combine = (children: Term[]): Term =>
      isNode(term) && term.ctor.role === 'declared'
        ? node(term.ctor, children, { ...span })
        : withChildren(term, children);
    return { parts: childrenOf(term).map((child) => ({ term: child, around: span })), combine };
  });
}

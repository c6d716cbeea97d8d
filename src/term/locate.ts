import { type Span, spanning } from './position.js';
import { type Term, isNode, node, positionOf } from './term.js';
import { childrenOf, fold, subterms, withChildren } from './walk.js';

const NOWHERE: Span = { line: 0, column: 0, endLine: 0, endColumn: 0 };

const copyOf = (span: Span): Span => spanning(span, span);

/** A copy of `program` in which each constructor has a position of its own. One without a span gets its parent's. */
export function locate(program: Term): Term {
  return fold<{ term: Term; around: Span }, Term>({ term: program, around: NOWHERE }, ({ term, around }) => {
    const span = (isNode(term) && term.at) || around;
    const combine = (children: Term[]): Term =>
      isNode(term) && term.ctor.role === 'declared'
        ? node(term.ctor, children, copyOf(span))
        : withChildren(term, children);
    return { parts: childrenOf(term).map((child) => ({ term: child, around: span })), combine };
  });
}

function cover(a: Span | undefined, b: Span | undefined): Span | undefined {
  if (!a || !b) return a ?? b;
  const first = (a.line - b.line || a.column - b.column) <= 0 ? a : b;
  const last = (a.endLine - b.endLine || a.endColumn - b.endColumn) >= 0 ? a : b;
  return spanning(first, last);
}

/**
 * Like `locate`, but in place, for a term that has just been made and shares no node. A constructor without a span gets
 * the one that covers its children, if any of them has one.
 */
export function locateFresh(program: Term): void {
  const parts = subterms(program);
  const place = (part: Term, span: Span | undefined): void => {
    if (isNode(part) && part.ctor.role === 'declared') (part as { at: Span | undefined }).at = span;
  };
  const spans: (Span | undefined)[] = [];
  for (const part of parts.toReversed()) {
    const own = positionOf(part);
    let covering;
    for (let left = childrenOf(part).length; left > 0; left--) {
      const inner = spans.pop();
      if (!own) covering = cover(covering, inner);
    }
    if (!own) place(part, covering);
    spans.push(own ?? covering);
  }
  spans[0] = NOWHERE;
  for (const part of parts) {
    const around = spans.pop() as Span;
    const span = positionOf(part) ?? around;
    place(part, copyOf(span));
    for (let left = childrenOf(part).length; left > 0; left--) spans.push(span);
  }
}

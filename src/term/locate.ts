import { type Span, spanning } from './position.js';
import { type Term, isNode, node } from './term.js';
import { childrenOf, fold, withChildren } from './walk.js';

const NOWHERE: Span = { line: 0, column: 0, endLine: 0, endColumn: 0 };

const copyOf = (span: Span): Span =>
  span === NOWHERE ? { line: 0, column: 0, endLine: 0, endColumn: 0 } : { ...span };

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

/** `program` with each constructor that has no span given the one that covers its children, if any of them has one. */
export function spanChildren(program: Term): Term {
  return fold<Term, { term: Term; span?: Span }>(program, (term) => {
    if (typeof term !== 'object') return { result: { term } };
    const combine = (parts: { term: Term; span?: Span }[]): { term: Term; span?: Span } => {
      const children = parts.map((part) => part.term);
      if (isNode(term) && term.at) return { term: withChildren(term, children), span: term.at };
      const span = parts.reduce<Span | undefined>((all, part) => cover(all, part.span), undefined);
      const declared = isNode(term) && term.ctor.role === 'declared';
      return { term: declared ? node(term.ctor, children, span) : withChildren(term, children), span };
    };
    return { parts: childrenOf(term), combine };
  }).term;
}

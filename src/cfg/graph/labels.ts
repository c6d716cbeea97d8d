// The text on a graph's nodes.
import type { Language } from '../../core/language.js';
import type { Source, Span } from '../../term/position.js';
import { showTerm } from '../../term/print.js';
import { type Node, type Term, isNode } from '../../term/term.js';
import { childrenOf } from '../../term/walk.js';

const MAX_LABEL = 48;
const [TOO_LONG, START] = [`^.{${MAX_LABEL + 1}}`, `^.{0,${MAX_LABEL - 1}}`].map((text) => new RegExp(text, 'su'));
/** How much source is read for one label, so that the labels of a long program cost no more than it does. */
const MAX_READ = 400;

export function spanOf({ at }: Node): Span | null {
  return at && at.line > 0 ? { line: at.line, column: at.column, endLine: at.endLine, endColumn: at.endColumn } : null;
}

export class Labels {
  private readonly lineStarts = [0];

  constructor(
    private readonly language: Language,
    private readonly source: Source,
  ) {
    for (const { index } of source.text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
  }

  /** The source text of `term`, up to the first statement within it. */
  of(term: Node): string {
    const span = spanOf(term);
    if (!span) return term.args.every((arg) => typeof arg !== 'object') ? showTerm(term) : term.ctor.name;
    const [start, end] = [this.offset(span.line, span.column), this.offset(span.endLine, span.endColumn)];
    const inner = this.firstStatementIn(term)?.at;
    const cut = inner ? this.offset(inner.line, inner.column) : start;
    const stop = Math.min(cut > start ? cut : end, start + MAX_READ);
    const spaced = this.source.text
      .slice(start, stop)
      .replace(/\s{2,}|[^\S ]/g, ' ')
      .trim();
    const text = cut > start ? spaced.replace(/ [({[]$/, '') : spaced;
    if (stop >= end && text.length <= MAX_LABEL) return text;
    return stop < end || TOO_LONG.test(text) ? `${(START.exec(text) as RegExpExecArray)[0]} …` : text;
  }

  private offset(line: number, column: number): number {
    return (this.lineStarts[line - 1] ?? this.source.text.length) + column - 1;
  }

  private firstStatementIn(term: Node): Node | undefined {
    const { expressions } = this.language;
    if (expressions.length === 0) return undefined;
    if (term.args.every((arg) => typeof arg !== 'object')) return undefined;
    const pending: Term[] = term.args.toReversed();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (!isNode(next) || !next.ctor.sort.steps) pending.push(...childrenOf(next).toReversed());
      else if (!expressions.includes(next.ctor.sort)) return next;
    }
    return undefined;
  }
}

/** A stretch of source text. Lines and columns count from 1, and the end is just past the last character. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** Where a program's node stands. Compared by identity: each node of a program has its own. */
export type Position = Span;

/** A named text, such as a file's. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A span together with the text that it is part of. */
export interface Place extends Span {
  readonly source: Source;
}

/** The span from the start of `first` to the end of `last`. */
export function spanning(first: Span, last: Span): Span {
  return { line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}

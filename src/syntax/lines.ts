import type { Place, Source, Span } from '../term/position.js';

/** Turns offsets in a text into lines and columns. */
export class Lines {
  private readonly starts = [0];

  constructor(readonly source: Source) {
    const { text } = source;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.starts.push(end + 1);
  }

  span(start: number, end: number): Span {
    const [line, endLine] = [this.lineOf(start), this.lineOf(end)];
    return { line, column: start - this.starts[line - 1] + 1, endLine, endColumn: end - this.starts[endLine - 1] + 1 };
  }

  place(start: number, end: number): Place {
    return { source: this.source, ...this.span(start, end) };
  }

  textOf({ line, column, endLine, endColumn }: Span): string {
    return this.source.text.slice(this.starts[line - 1] + column - 1, this.starts[endLine - 1] + endColumn - 1);
  }

  private lineOf(offset: number): number {
    let [low, high] = [1, this.starts.length];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle - 1] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

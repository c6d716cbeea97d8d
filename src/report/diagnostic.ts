import { codeFrameColumns } from '@babel/code-frame';
import { type Stuck, ruleLines } from '../machine/explain/explain.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';

const MAX_WIDTH = 160;

/** An error's message, and under it the lines that it blames. Of a very long line only the part around the place is shown. */
export function formatError({ message, place }: InputError): string {
  if (!place) return message;
  const { line, column, endLine, endColumn } = place;
  const skipped = column > MAX_WIDTH - 40 ? column - 60 : 0;
  const lines = place.source.text
    .split('\n')
    .map((text) => text.slice(skipped, skipped + MAX_WIDTH).replace(/[^\P{Cc}\t]|[\u2028\u2029]/gu, '\uFFFD'));
  const last = endLine === line ? endColumn - skipped : Infinity;
  const location = {
    start: { line, column: column - skipped },
    end: { line, column: Math.min(last, lines[line - 1].length + 1) },
  };
  return `${message}\n${codeFrameColumns(lines.join('\n'), location, { linesAbove: 2, linesBelow: 1 })}`;
}

/** Where the program in `source` is stuck, and why each rule does not apply there. */
export function formatStuck(stuck: Stuck, source: Source): string {
  const { span, reason } = stuck;
  // A grammar or a native function may give a node any span.
  const place = span && span.line <= source.text.split('\n').length ? { ...span, source } : undefined;
  return [formatError(new InputError(reason, place)), ...ruleLines(stuck)].join('\n');
}

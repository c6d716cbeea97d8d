// What the drawings of graphs share, so that every format shows the same thing.
import type { GraphNode } from '../cfg/graph/graph.js';

/** Graphviz cannot lay out a very wide node, and nobody could read it. */
const WIDTH = 100;

export const COLORS = { ink: '#1f2328', line: '#57606a', frame: '#d0d7de', signal: '#cf222e' } as const;

export const FILLS: Record<GraphNode['kind'], string> = {
  entry: '#aceebb',
  exit: '#d0d7de',
  enter: '#ddf4ff',
  block: '#ddf4ff',
  leave: '#ffffff',
  raise: '#ffebe9',
};

/** A character that XML forbids, or that would not show, as its Unicode picture or its code. */
function visible(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return code === 0x7f ? '\u2421' : `\\u${code.toString(16).padStart(4, '0')}`;
}

export function printable(line: string): string {
  return line.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu, visible);
}

const PIECES = new RegExp(`.{1,${WIDTH}}`, 'gsu');

function wrapped(line: string): string[] {
  return line.match(PIECES) ?? [''];
}

/** A label as lines of printable characters. There is at least one. */
export function linesOf(label: string): string[] {
  return label.split(/\r\n?|\n/).flatMap((line) => wrapped(printable(line)));
}

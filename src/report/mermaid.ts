// Graphs as a Mermaid flowchart.
import type { Graph, GraphEdge, GraphNode } from '../cfg/graph.js';
import { COLORS, FILLS, linesOf } from './drawing.js';

const BRACKETS: Record<GraphNode['kind'], readonly [string, string]> = {
  entry: ['([', '])'],
  exit: ['(((', ')))'],
  enter: ['[', ']'],
  block: ['[', ']'],
  leave: ['(', ')'],
  raise: ['(', ')'],
};

/**
 * Even between quotes Mermaid reads HTML, Markdown, mathematics, icons and directives. So this matches all ASCII
 * punctuation but the harmless, what would start a list or an indented block, and the space in `direction TB`.
 */
const SPECIAL = /[!"#$%&*:<>@[\\\]^_`{|}~]|^[ +=-]|(?<=^\d+)[.)]|(?<=direction)\s/g;

function quoted(text: string): string {
  const lines = linesOf(text).map((line) => line.replace(SPECIAL, (character) => `#${character.charCodeAt(0)};`));
  // Empty quotes are a syntax error.
  return `"${lines.join('<br>') || ' '}"`;
}

function arrow({ label, signal }: GraphEdge): string {
  return `${signal ? '-.->' : '-->'}${label ? `|${quoted(label)}|` : ''}`;
}

function subgraph({ name, nodes, edges }: Graph, index: number): string[] {
  const nameOf = (id: number): string => `g${index}n${id}`;
  return [
    `  subgraph g${index} [${quoted(name)}]`,
    '    direction TB',
    ...nodes.map(({ id, kind, label }) => {
      const [open, close] = BRACKETS[kind];
      return `    ${nameOf(id)}${open}${quoted(label)}${close}:::${kind}Node`;
    }),
    ...edges.map((edge) => `    ${nameOf(edge.from)} ${arrow(edge)} ${nameOf(edge.to)}`),
    '  end',
  ];
}

/** One flowchart, with a subgraph for each graph. */
export function formatMermaid(graphs: readonly Graph[]): string {
  const kinds = new Set(graphs.flatMap(({ nodes }) => nodes.map(({ kind }) => kind)));
  const styles = [...kinds].map(
    (kind) => `  classDef ${kind}Node fill:${FILLS[kind]},stroke:${COLORS.line},color:${COLORS.ink}`,
  );
  return `${['flowchart TB', ...graphs.flatMap(subgraph), ...styles].join('\n')}\n`;
}

// Graphs as a Mermaid flowchart.
import type { Graph, GraphEdge, GraphNode } from '../cfg/graph/graph.js';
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

/** Mermaid draws nothing past these defaults. Only the page that runs it may raise them: a diagram's own settings are ignored. */
const MAX_EDGES = 500;
const MAX_TEXT_SIZE = 50_000;

/** Why Mermaid would refuse `text`, the flowchart of `graphs`. */
export function mermaidWarning(graphs: readonly Graph[], text: string): string | undefined {
  const sizes = [
    [graphs.reduce((sum, { edges }) => sum + edges.length, 0), 'edges', 'maxEdges', MAX_EDGES],
    [text.length, 'characters', 'maxTextSize', MAX_TEXT_SIZE],
  ] as const;
  const excesses = sizes
    .filter(([size, , , most]) => size > most)
    .map(([size, unit, setting, most]) => `${size} ${unit} (\`${setting}\` is ${most})`);
  if (excesses.length === 0) return undefined;
  return `by default Mermaid refuses a flowchart of ${excesses.join(' and ')}; use --format svg or dot, or raise the limit in \`mermaid.initialize\``;
}

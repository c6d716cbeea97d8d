// Graphs in Graphviz's DOT language.
import type { Graph, GraphEdge, GraphNode } from '../cfg/graph/graph.js';
import { COLORS, FILLS, linesOf } from './drawing.js';

const SHAPES: Record<GraphNode['kind'], string> = {
  entry: 'shape=oval, margin="0.06,0.03"',
  exit: 'shape=oval, margin="0.06,0.03", peripheries=2',
  enter: 'shape=box',
  block: 'shape=box',
  leave: 'shape=box, style="filled,rounded"',
  raise: `shape=box, style="filled,rounded", color="${COLORS.signal}"`,
};

/** Graphviz reads escapes such as `\N`, and entities such as `&lt;`, even between quotes. */
function quoted(text: string, pad = ''): string {
  const lines = linesOf(text).map((line) => pad + line.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;') + pad);
  // `\l` ends a line and aligns it left, as code should be.
  return `"${lines.length === 1 ? lines[0] : lines.map((line) => `${line}\\l`).join('')}"`;
}

function nodeAttributes({ label, kind, span }: GraphNode): string {
  const tooltip = span ? `, tooltip="line ${span.line}, column ${span.column}"` : '';
  return `[label=${quoted(label)}, ${SHAPES[kind]}, fillcolor="${FILLS[kind]}"${tooltip}]`;
}

function edgeAttributes({ label, signal }: GraphEdge, straight: boolean): string {
  const attributes = [
    // The spaces keep a label off its own edge and the next one. SVG would drop plain ones.
    ...(label ? [`label=${quoted(label, '\u00a0')}`] : []),
    ...(signal ? ['style=dashed', `color="${COLORS.signal}"`, `fontcolor="${COLORS.signal}"`] : []),
    ...(straight ? ['weight=8'] : []),
  ];
  return attributes.length > 0 ? ` [${attributes.join(', ')}]` : '';
}

function cluster({ name, nodes, edges }: Graph, index: number): string[] {
  const nameOf = (id: number): string => `g${index}n${id}`;
  // Straight-line code is drawn in a straight line.
  const [outgoing, incoming] = [new Uint32Array(nodes.length), new Uint32Array(nodes.length)];
  for (const { from, to } of edges) {
    outgoing[from]++;
    incoming[to]++;
  }
  const isStraight = ({ from, to }: GraphEdge): boolean => outgoing[from] === 1 && incoming[to] === 1;
  return [
    `  subgraph cluster_${index} {`,
    `    label=${quoted(name)};`,
    ...nodes.map((node) => `    ${nameOf(node.id)} ${nodeAttributes(node)};`),
    ...edges.map((edge) => `    ${nameOf(edge.from)} -> ${nameOf(edge.to)}${edgeAttributes(edge, isStraight(edge))};`),
    '  }',
  ];
}

/** One document, with a cluster for each graph. */
export function formatDot(graphs: readonly Graph[]): string {
  // Graphviz knows the widths of these fonts even where they are not installed.
  return [
    'digraph stepcheck {',
    `  graph [fontname="Helvetica", fontsize=12, fontcolor="${COLORS.line}", labeljust=l, style=rounded, color="${COLORS.frame}", nodesep=0.35, ranksep=0.3];`,
    `  node [fontname="Courier", fontsize=12, fontcolor="${COLORS.ink}", style=filled, color="${COLORS.line}", height=0.3, margin="0.12,0.06"];`,
    `  edge [fontname="Helvetica", fontsize=10, fontcolor="${COLORS.ink}", color="${COLORS.line}", arrowsize=0.7];`,
    ...graphs.map((graph, i) => cluster(graph, i).join('\n')),
    '}\n',
  ].join('\n');
}

// Graphs in Graphviz's DOT language.
import type { GraphEdge, GraphNode, Listing } from '../cfg/graph/graph.js';
import { COLORS, FILLS, linesOf } from './drawing.js';

const SHAPES: Record<GraphNode['kind'], string> = {
  entry: 'shape=oval, margin="0.06,0.03"',
  exit: 'shape=oval, margin="0.06,0.03", peripheries=2',
  enter: 'shape=box',
  block: 'shape=box',
  leave: 'shape=box, style="filled,rounded"',
  raise: `shape=box, style="filled,rounded", color="${COLORS.signal}"`,
};

/** A short line with nothing to escape, as most are. */
const PLAIN = /^[ !#-%'-[\]-~…]{0,80}$/;

/** Graphviz reads escapes such as `\N`, and entities such as `&lt;`, even between quotes. */
function quoted(text: string, pad = ''): string {
  if (PLAIN.test(text)) return `"${pad}${text}${pad}"`;
  const lines = linesOf(text).map((line) => pad + line.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;') + pad);
  // `\l` ends a line and aligns it left, as code should be.
  return `"${lines.length === 1 ? lines[0] : lines.map((line) => `${line}\\l`).join('')}"`;
}

function nodeAttributes({ label, kind, span }: GraphNode): string {
  const tooltip = span ? `, tooltip="line ${span.line}, column ${span.column}"` : '';
  return `[label=${quoted(label)}, ${SHAPES[kind]}, fillcolor="${FILLS[kind]}"${tooltip}]`;
}

function edgeAttributes({ label, signal }: GraphEdge, straight: boolean): string {
  if (!label && !signal) return straight ? ' [weight=8]' : '';
  const attributes = [
    // The spaces keep a label off its own edge and the next one. SVG would drop plain ones.
    ...(label ? [`label=${quoted(label, '\u00a0')}`] : []),
    ...(signal ? ['style=dashed', `color="${COLORS.signal}"`, `fontcolor="${COLORS.signal}"`] : []),
    ...(straight ? ['weight=8'] : []),
  ];
  return ` [${attributes.join(', ')}]`;
}

function* cluster({ name, nodes, edges }: Listing, index: number): Generator<string> {
  const nameOf = (id: number): string => `g${index}n${id}`;
  // Straight-line code is drawn in a straight line.
  const [outgoing, incoming] = [new Uint32Array(nodes.length), new Uint32Array(nodes.length)];
  for (const { from, to } of edges) {
    outgoing[from]++;
    incoming[to]++;
  }
  const isStraight = ({ from, to }: GraphEdge): boolean => outgoing[from] === 1 && incoming[to] === 1;
  yield `  subgraph cluster_${index} {\n    label=${quoted(name)};\n`;
  for (const node of nodes) yield `    ${nameOf(node.id)} ${nodeAttributes(node)};\n`;
  for (const edge of edges)
    yield `    ${nameOf(edge.from)} -> ${nameOf(edge.to)}${edgeAttributes(edge, isStraight(edge))};\n`;
  yield '  }\n';
}

/** One document in pieces, with a cluster for each graph. */
export function* dotPieces(graphs: readonly Listing[]): Generator<string> {
  // Graphviz knows the widths of these fonts even where they are not installed.
  yield [
    'digraph stepcheck {',
    `  graph [fontname="Helvetica", fontsize=12, fontcolor="${COLORS.line}", labeljust=l, style=rounded, color="${COLORS.frame}", nodesep=0.35, ranksep=0.3];`,
    `  node [fontname="Courier", fontsize=12, fontcolor="${COLORS.ink}", style=filled, color="${COLORS.line}", height=0.3, margin="0.12,0.06"];`,
    `  edge [fontname="Helvetica", fontsize=10, fontcolor="${COLORS.ink}", color="${COLORS.line}", arrowsize=0.7];`,
    '',
  ].join('\n');
  for (const [index, graph] of graphs.entries()) yield* cluster(graph, index);
  yield '}\n';
}

export const formatDot = (graphs: readonly Listing[]): string => [...dotPieces(graphs)].join('');

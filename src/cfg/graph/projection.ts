// Projections (§5.4): graphs with some of their nodes merged.
import { groupBy } from '../../term/collections.js';
import { Numbering } from '../../term/intern.js';
import type { Span } from '../../term/position.js';
import type { Graph, GraphEdge, GraphNode } from './graph.js';

/** Nodes with the same key are merged. A node without a key stays as it is, and so do the entry and the exits. */
export type Projection = (node: GraphNode, graph: Graph) => string | number | undefined;

/** The nodes that `edges` leave on a cycle, or after one. */
function onCycles(edges: readonly GraphEdge[]): Set<number> {
  const outgoing = groupBy(edges, ({ from }) => from);
  const incoming = new Map([...groupBy(edges, ({ to }) => to)].map(([id, into]) => [id, into.length]));
  const free = [...outgoing.keys()].filter((id) => !incoming.has(id));
  for (const id of free) {
    for (const { to } of outgoing.get(id) ?? []) {
      const left = (incoming.get(to) as number) - 1;
      if (left > 0) incoming.set(to, left);
      else if (incoming.delete(to)) free.push(to);
    }
  }
  return new Set(incoming.keys());
}

/** The members' labels. What is known about the state is said only where it changes. */
function linesOf(group: readonly GraphNode[]): string[] {
  const noteOf = (node: GraphNode | undefined): string | undefined => node?.label.split('  ')[1];
  return group.map((node, i) => (noteOf(node) === noteOf(group[i - 1]) ? node.label.split('  ')[0] : node.label));
}

function merged(id: number, group: readonly GraphNode[]): GraphNode {
  if (group.length === 1) return { ...group[0], id };
  const members = group.flatMap(({ span, members }) => members ?? span ?? []);
  const widen = (a: Span, b: Span): Span => {
    const { line, column } = (a.line - b.line || a.column - b.column) <= 0 ? a : b;
    const { endLine, endColumn } = (a.endLine - b.endLine || a.endColumn - b.endColumn) >= 0 ? a : b;
    return { line, column, endLine, endColumn };
  };
  return {
    id,
    label: linesOf(group).join('\n'),
    span: members.length > 0 ? members.reduce(widen) : null,
    kind: 'block',
    members,
  };
}

/**
 * The projected graph, and the new id of each old node. Definition 5.7 would drop some self-loops that stand for real
 * loops; here a merged node has one whenever its members hold a cycle.
 */
export function project(graph: Graph, projection: Projection): { graph: Graph; ids: number[] } {
  const numbering = new Numbering<unknown>();
  const ids = graph.nodes.map((node) =>
    numbering.of((node.kind === 'entry' || node.kind === 'exit' ? undefined : projection(node, graph)) ?? node),
  );
  const nodes = [...groupBy(graph.nodes, ({ id }) => ids[id])].map(([id, group]) => merged(id, group));
  const isInner = ({ from, to }: GraphEdge): boolean => ids[from] === ids[to];
  const looping = onCycles(graph.edges.filter(isInner));
  // Ids follow the flow, so a cycle has an edge that leads back.
  const kept = graph.edges.filter((edge) => !isInner(edge) || (looping.has(edge.from) && edge.to <= edge.from));
  const edges = [...groupBy(kept, ({ from, to }) => `${ids[from]} ${ids[to]}`).values()].map((parallel): GraphEdge => {
    const label = [...new Set(parallel.flatMap((edge) => edge.label ?? []))].join(' / ');
    const [{ from, to }] = parallel;
    return {
      from: ids[from],
      to: ids[to],
      ...(label ? { label } : {}),
      ...(parallel.every(({ signal }) => signal) ? { signal: true } : {}),
    };
  });
  return { graph: { ...graph, entry: ids[graph.entry], exits: graph.exits.map((id) => ids[id]), nodes, edges }, ids };
}

/** Merges each chain that has no way in or out but at its ends. */
export function basicBlocks({ nodes, edges }: Graph): Projection {
  const [outgoing, incoming] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const leaders: number[] = [];
  for (const { id } of nodes) {
    const [edge, ...others] = incoming.get(id) ?? [];
    const follows =
      edge && others.length === 0 && edge.from < id && !edge.signal && outgoing.get(edge.from)?.length === 1;
    leaders.push(follows && nodes[edge.from].kind !== 'entry' ? leaders[edge.from] : id);
  }
  return ({ id }) => leaders[id];
}

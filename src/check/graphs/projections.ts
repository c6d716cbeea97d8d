// A projected graph must have every path of the graph that it came from (§5.4).
import type { Graph } from '../../cfg/graph/graph.js';
import { basicBlocks } from '../../cfg/graph/projection.js';
import { type Verdict, forAll, rows } from '../property.js';
import type { Subject } from '../subject.js';

/** Whether `start` can reach itself through nodes that are merged with it. */
function loopsWithin({ edges }: Graph, ids: readonly number[], start: number): boolean {
  const inner = edges.filter(({ from, to }) => ids[from] === ids[start] && ids[to] === ids[start]);
  const reached = new Set([start]);
  for (const id of reached) for (const { from, to } of inner) if (from === id) reached.add(to);
  return inner.some(({ from, to }) => to === start && reached.has(from));
}

export function projectionsKeepPaths(graph: Graph, { projections, project }: Subject): Verdict {
  return forAll([['basic blocks', basicBlocks(graph)] as const, ...projections], ([name, projection]) => {
    const { graph: merged, ids } = project(graph, projection);
    const has = new Set(merged.edges.map(({ from, to }) => `${from} ${to}`));
    const lost = graph.edges.find(
      ({ from, to }) =>
        !has.has(`${ids[from]} ${ids[to]}`) && (ids[from] !== ids[to] || (to <= from && loopsWithin(graph, ids, to))),
    );
    if (!lost) return 'discarded';
    const explanation = rows(
      `the projection \`${name}\` loses an edge`,
      ['from', graph.nodes[lost.from].label],
      ['to', graph.nodes[lost.to].label],
    );
    return { kind: name, explanation, rules: [] };
  });
}

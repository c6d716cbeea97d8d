import type { Language } from '../../core/language.js';
import type { Graph, GraphNode } from '../graph/graph.js';
import type { Pattern } from './pattern.js';
import { describeEdge, printAbstractState } from './print.js';

const GROWTH_SHOWN = 12;

/** A pattern as a graph to draw. Edges that take no rule are drawn as signals' are; of an infinite one, the path that grows. */
export function patternGraph(language: Language, { ctor, states, growth }: Pattern): Graph {
  const shown = growth?.slice(0, GROWTH_SHOWN) ?? states;
  const nodes = shown.map((state, id): GraphNode => {
    const kind = id === 0 ? 'entry' : states.at(id)?.outcome ? 'exit' : 'enter';
    return { id, label: printAbstractState(language, state), span: null, kind };
  });
  const edges = growth
    ? nodes.slice(1).map(({ id }) => ({ from: id - 1, to: id }))
    : states.flatMap((state, from) =>
        state.edges.map((edge) => ({
          from,
          to: edge.to,
          label: describeEdge(state, edge),
          ...(edge.rule ? {} : { signal: true as const }),
        })),
      );
  const exits = nodes.filter(({ kind }) => kind === 'exit').map(({ id }) => id);
  return { name: growth ? `${ctor.name} (infinite: it grows like this)` : ctor.name, entry: 0, exits, nodes, edges };
}

// Graphs as SVG, laid out by Graphviz compiled to WebAssembly.
import type { Viz } from '@viz-js/viz';
import type { Graph } from '../cfg/graph/graph.js';
import { LimitError } from '../term/errors.js';
import { formatDot } from './dot.js';

/** Layout takes about a second for 1,000 nodes, and half a minute for 5,000. */
export const MAX_SVG_NODES = 2000;

let graphviz: Promise<Viz> | undefined;

export async function formatSvg(graphs: readonly Graph[], maxNodes = MAX_SVG_NODES): Promise<string> {
  const size = graphs.reduce((sum, { nodes }) => sum + nodes.length, 0);
  if (size > maxNodes)
    throw new LimitError(
      `the drawing has ${size} nodes, over the limit of ${maxNodes} for SVG; --max-svg-nodes raises it, and the other formats have none`,
    );
  // Graphviz is large, and only this format needs it.
  const viz = await (graphviz ??= import('@viz-js/viz').then(({ instance }) => instance()));
  try {
    return viz.renderString(formatDot(graphs), { format: 'svg' });
  } catch (error) {
    // Its stack and its memory are fixed, and it may not recover from running out.
    graphviz = undefined;
    throw new LimitError(
      `the built-in Graphviz could not lay out ${size} nodes (${(error as Error).message}); use --format dot`,
    );
  }
}

import type { Graph } from '../cfg/graph/graph.js';
import { formatDot } from '../report/dot.js';
import { formatMermaid } from '../report/mermaid.js';
import { formatSvg } from '../report/svg.js';
import { oneOf, wholeNumber } from './options.js';

export const FORMATS = ['dot', 'svg', 'mermaid', 'json'] as const;
export type GraphFormat = (typeof FORMATS)[number];

export interface RenderOptions {
  /** The most nodes, over all graphs, to lay out as SVG. Default: 2000. */
  readonly maxSvgNodes?: number;
}

export const maxSvgNodesOf = ({ maxSvgNodes }: RenderOptions): number | undefined =>
  wholeNumber('the limit on nodes in SVG', maxSvgNodes, 1);

/**
 * Writes graphs as one document.
 *
 * @throws InputError if the format or an option is wrong.
 * @throws LimitError if there are too many nodes for SVG.
 * @example
 * const svg = await renderGraphs(cfg(imp, 'While(Read, Skip)').graphs, 'svg');
 */
export async function renderGraphs(
  graphs: readonly Graph[],
  format: GraphFormat,
  options: RenderOptions = {},
): Promise<string> {
  const maxSvgNodes = maxSvgNodesOf(options);
  switch (oneOf('format', format, FORMATS)) {
    case 'dot':
      return formatDot(graphs);
    case 'svg':
      return formatSvg(graphs, maxSvgNodes);
    case 'mermaid':
      return formatMermaid(graphs);
    case 'json':
      return `${JSON.stringify({ graphs }, null, 2)}\n`;
  }
}

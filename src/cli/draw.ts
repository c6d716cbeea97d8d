import type { Graph } from '../cfg/graph/graph.js';
import { type GraphFormat, type RenderOptions, renderGraphs } from '../api/render.js';
import { mermaidWarning } from '../report/mermaid.js';
import type { Terminal } from './terminal.js';

/** `renderGraphs`, with a warning if the viewer would refuse the result. */
export async function draw(
  terminal: Terminal,
  graphs: readonly Graph[],
  format: GraphFormat,
  options?: RenderOptions,
): Promise<string> {
  const text = await renderGraphs(graphs, format, options);
  const warning = format === 'mermaid' && mermaidWarning(graphs, text);
  if (warning) terminal.err(`warning: ${warning}\n`);
  return text;
}

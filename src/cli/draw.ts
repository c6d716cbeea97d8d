import { type Graph, type Listing, graphOf } from '../cfg/graph/graph.js';
import { type GraphFormat, type RenderOptions, maxSvgNodesOf, renderGraphs } from '../api/render.js';
import { dotPieces } from '../report/dot.js';
import { jsonPieces } from '../report/graph-json.js';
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

/** About how many characters are written at a time. */
const CHUNK = 2 ** 15;

function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    if ((chunk += piece).length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** The same in chunks. DOT and JSON are made as they are written, so they may be of any length. */
export async function drawInChunks(
  terminal: Terminal,
  graphs: readonly Listing[],
  format: GraphFormat,
  options: RenderOptions,
): Promise<Iterable<string>> {
  if (format !== 'dot' && format !== 'json') return [await draw(terminal, graphs.map(graphOf), format, options)];
  maxSvgNodesOf(options);
  return inChunks(format === 'dot' ? dotPieces(graphs) : jsonPieces(graphs));
}

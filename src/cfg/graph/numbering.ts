// From a digraph to the graph that users get.
import type { Outcome } from '../../abstract/skip.js';
import { groupBy } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { Integers } from '../../term/rows.js';
import type { Node } from '../../term/term.js';
import {
  type Event,
  type Graph,
  type GraphEdge,
  type GraphNode,
  type Listing,
  type ProgramGraph,
  graphOf,
} from './graph.js';
import { type Labels, spanOf } from './labels.js';
import { type Digraph, type Link, NONE } from './digraph.js';

/** Reverse postorder, so that a graph reads from top to bottom much as its program does. The exits come last. */
function ordered(digraph: Digraph): Int32Array {
  const ends = [...digraph.exits]
    .sort(([a], [b]) => Number(b === 'value') - Number(a === 'value'))
    .map(([, exit]) => exit);
  const [order, seen] = [new Int32Array(digraph.size), new Uint8Array(digraph.size)];
  let first = order.length - ends.length;
  order.set(ends, first);
  for (const end of ends) seen[end] = 1;
  // The complement of a vertex marks where it is finished.
  const pending = new Integers();
  for (pending.push(digraph.entry); pending.length > 0;) {
    const at = pending.cells[--pending.length];
    if (at < 0) order[--first] = ~at;
    if (at < 0 || seen[at]) continue;
    seen[at] = 1;
    pending.push(~at);
    if (digraph.successorOf(at) !== NONE) pending.push(digraph.successorOf(at));
    else for (const { to } of digraph.linksOf(at)) pending.push(to);
  }
  return order.subarray(first);
}

/** One edge for each target. Branches that all lead the same way are no branch, and lose their labels. */
function edgesFrom(from: number, links: readonly Link[], ids: Int32Array): GraphEdge[] {
  const plain = links.filter(({ signal }) => !signal);
  const branches = plain.length === 1 || plain.some(({ to }) => to !== plain[0].to);
  return [...groupBy(links, ({ to }) => to)].map(([to, parallel]) => {
    const texts = parallel.map(({ branch, signal }) => {
      const always = !branches && !signal;
      const unlabelled = parallel.some((other) => other.signal === signal && !other.branch);
      return [always || unlabelled ? undefined : branch, signal].filter(Boolean).join(', ');
    });
    const label = [...new Set(texts)].filter(Boolean).sort().join(' / ');
    return {
      from,
      to: ids[to],
      ...(label ? { label } : {}),
      ...(parallel.every(({ signal }) => signal) ? { signal: true } : {}),
    };
  });
}

function boundary(id: number, outcome: Outcome | undefined): GraphNode {
  const label = !outcome ? 'entry' : outcome === 'value' ? 'exit' : `exit with ${outcome.name}`;
  return { id, label, span: null, kind: outcome ? 'exit' : 'entry' };
}

function nodeFor(id: number, { term, side }: Event, note: string | undefined, labels: Labels): GraphNode {
  const kind = side === 'in' ? 'enter' : side === 'value' ? 'leave' : 'raise';
  const prefix = side === 'in' ? '' : side === 'value' ? 'done: ' : `${side.name} from: `;
  const label = prefix + labels.of(term) + (note ? `  [${note}]` : '');
  return { id, label, span: spanOf(term), kind, construct: term.ctor.name };
}

export function numbered(digraph: Digraph, name: string, root: Node, labels: Labels): ProgramGraph {
  const [vertices, ids] = [ordered(digraph), new Int32Array(digraph.size)];
  vertices.forEach((vertex, id) => (ids[vertex] = id));
  const outcomes = new Map([...digraph.exits].map(([outcome, exit]) => [ids[exit], outcome]));
  function* nodes(): Generator<GraphNode> {
    for (let id = 0; id < vertices.length; id++) {
      checkMemory('the graph');
      const event = digraph.eventAt(vertices[id]);
      yield event ? nodeFor(id, event, digraph.notes.get(vertices[id]), labels) : boundary(id, outcomes.get(id));
    }
  }
  function* edges(): Generator<GraphEdge> {
    for (let from = 0; from < vertices.length; from++) {
      const only = digraph.successorOf(vertices[from]);
      if (only !== NONE) yield { from, to: ids[only] };
      else yield* edgesFrom(from, digraph.linksOf(vertices[from]), ids);
    }
  }
  const listing: Listing = {
    name,
    entry: 0,
    exits: [...outcomes.keys()].sort((a, b) => a - b),
    nodes: { length: vertices.length, [Symbol.iterator]: nodes },
    edges: { [Symbol.iterator]: edges },
  };
  let [graph, events]: [Graph?, Event[][]?] = [];
  return {
    listing,
    root,
    outcomes,
    get graph() {
      return (graph ??= graphOf(listing));
    },
    get events() {
      return (events ??= Array.from(vertices, (vertex) => [digraph.eventAt(vertex) ?? []].flat()));
    },
  };
}

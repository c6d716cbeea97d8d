// From a digraph to the graph that users get.
import type { Outcome } from '../../abstract/skip.js';
import { groupBy } from '../../term/collections.js';
import type { Node } from '../../term/term.js';
import type { GraphEdge, GraphNode, ProgramGraph } from './graph.js';
import { type Labels, spanOf } from './labels.js';
import type { Link, Digraph, Vertex } from './digraph.js';

/** Reverse postorder, so that a graph reads from top to bottom much as its program does. The exits come last. */
function ordered({ entry, exits }: Digraph): Vertex[] {
  const ends = [...exits].sort(([a], [b]) => Number(b === 'value') - Number(a === 'value')).map(([, exit]) => exit);
  const [finished, seen, path] = [[] as Vertex[], new Set([entry, ...ends]), [{ at: entry, left: entry.links.length }]];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.left > 0 ? top.at.links[--top.left].to : undefined;
    if (!next) finished.push((path.pop() as typeof top).at);
    else if (!seen.has(next) && seen.add(next)) path.push({ at: next, left: next.links.length });
  }
  return [...finished.reverse(), ...ends];
}

/** One edge for each target. Branches that all lead the same way are no branch, and lose their labels. */
function edgesFrom(from: number, links: readonly Link[], ids: ReadonlyMap<Vertex, number>): GraphEdge[] {
  if (links.length === 1 && !links[0].branch && !links[0].signal) return [{ from, to: ids.get(links[0].to) as number }];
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
      to: ids.get(to) as number,
      ...(label ? { label } : {}),
      ...(parallel.every(({ signal }) => signal) ? { signal: true } : {}),
    };
  });
}

export function numbered(digraph: Digraph, name: string, root: Node, labels: Labels): ProgramGraph {
  const vertices = ordered(digraph);
  const ids = new Map<Vertex, number>();
  for (const each of vertices) ids.set(each, ids.size);
  const outcomes = new Map<number, Outcome>(
    [...digraph.exits].map(([outcome, exit]) => [ids.get(exit) as number, outcome]),
  );
  const nodes = vertices.map(({ event, note }, id): GraphNode => {
    const outcome = outcomes.get(id);
    if (!event) {
      const label = !outcome ? 'entry' : outcome === 'value' ? 'exit' : `exit with ${outcome.name}`;
      return { id, label, span: null, kind: outcome ? 'exit' : 'entry' };
    }
    const { term, side } = event;
    const [kind, prefix] =
      side === 'in'
        ? (['enter', ''] as const)
        : side === 'value'
          ? (['leave', 'done: '] as const)
          : (['raise', `${side.name} from: `] as const);
    return {
      id,
      label: prefix + labels.of(term) + (note ? `  [${note}]` : ''),
      span: spanOf(term),
      kind,
      construct: term.ctor.name,
    };
  });
  const edges = vertices.flatMap(({ links }, id) => edgesFrom(id, links, ids));
  const graph = { name, entry: 0, exits: [...outcomes.keys()].sort((a, b) => a - b), nodes, edges };
  return { graph, root, events: vertices.map(({ event }) => (event ? [event] : [])), outcomes };
}

// The projection (§5.4) that merges the inner states of a digraph into the vertices before them.
import { obtain } from '../../term/collections.js';
import { Integers } from '../../term/rows.js';
import { Digraph, type Link, NONE, type Vertex } from './digraph.js';

/** Marks the vertices of the chain that is being followed. */
const ON_CHAIN = -2;

class Paths {
  /** For each plain junction, where its chain ends. */
  private readonly ends: Int32Array;

  constructor(
    private readonly digraph: Digraph,
    private readonly isStop: (vertex: Vertex) => boolean,
  ) {
    this.ends = new Int32Array(digraph.size).fill(NONE);
  }

  signalOf(vertex: Vertex): string | undefined {
    const side = this.digraph.sideAt(vertex);
    return typeof side === 'object' ? side.name : undefined;
  }

  /** Skips chains of plain junctions once and for all, so that many paths into one long chain cost no more than one. */
  shortcut(from: Vertex): Vertex {
    const { digraph, ends } = this;
    let at = from;
    while (ends[at] === NONE && !this.isStop(at) && digraph.successorOf(at) !== NONE && !this.signalOf(at)) {
      ends[at] = ON_CHAIN;
      at = digraph.successorOf(at);
    }
    const end = ends[at] >= 0 ? ends[at] : at;
    for (at = from; ends[at] === ON_CHAIN; at = digraph.successorOf(at)) ends[at] = end;
    return end;
  }

  /** The stops that come next after `source`. A cycle that holds no stop becomes a self-loop, or it would be hidden. */
  linksFrom(source: Vertex): Link[] {
    const found: Link[] = [];
    const [seen, open] = [new Map<Vertex, Link[]>(), new Set<Vertex>()];
    const start: Link = { to: source, branch: undefined, signal: this.signalOf(source) };
    const path = [{ via: start, links: this.digraph.linksOf(source).reverse() }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const link = top.links.pop();
      if (!link) {
        open.delete(top.via.to);
        path.pop();
        continue;
      }
      const next = this.shortcut(link.to);
      const to = open.has(next) ? source : next;
      // The last branch on the way is the one that decides where it ends.
      const via = {
        to,
        branch: link.branch ?? top.via.branch,
        signal: this.signalOf(next) ?? link.signal ?? top.via.signal,
      };
      const before = obtain(seen, to, () => []);
      if (before.some(({ branch, signal }) => branch === via.branch && signal === via.signal)) continue;
      before.push(via);
      if (this.isStop(to)) found.push(via);
      else {
        open.add(to);
        path.push({ via, links: this.digraph.linksOf(to).reverse() });
      }
    }
    return found;
  }
}

/** The digraph of the vertices to `keep`, with a link wherever a path leads from one to another. */
export function contract(digraph: Digraph, keep: (vertex: Vertex) => boolean): Digraph {
  const stops = new Uint8Array(digraph.size);
  for (const end of [digraph.entry, ...digraph.exits.values()]) stops[end] = 1;
  for (let vertex = 0; vertex < stops.length; vertex++) stops[vertex] ||= Number(keep(vertex));
  const paths = new Paths(digraph, (vertex) => stops[vertex] === 1);

  const [smaller, sources, copies] = [new Digraph(), new Integers(), new Int32Array(digraph.size).fill(NONE)];
  sources.push(digraph.entry);
  copies[digraph.entry] = smaller.entry;
  const copyOf = (vertex: Vertex): Vertex => {
    if (copies[vertex] !== NONE) return copies[vertex];
    sources.push(vertex);
    return (copies[vertex] = smaller.add(digraph.termAt(vertex), digraph.sideAt(vertex), digraph.notes.get(vertex)));
  };
  for (let copy = 0; copy < sources.length; copy++) {
    const source = sources.cells[copy];
    const next = digraph.successorOf(source);
    const only = next === NONE ? NONE : paths.shortcut(next);
    if (only !== NONE && stops[only])
      smaller.link(copy, copyOf(only), undefined, paths.signalOf(only) ?? paths.signalOf(source));
    else for (const { to, branch, signal } of paths.linksFrom(source)) smaller.link(copy, copyOf(to), branch, signal);
  }
  for (const [outcome, exit] of digraph.exits) if (copies[exit] !== NONE) smaller.exits.set(outcome, copies[exit]);
  return smaller;
}

export function withoutJunctions(digraph: Digraph): Digraph {
  return contract(digraph, (vertex) => digraph.termAt(vertex) !== undefined);
}

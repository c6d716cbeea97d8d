// A graph under construction, and the projection (§5.4) that merges its inner states into the vertices before them.
import type { Outcome } from '../../abstract/skip.js';
import { obtain } from '../../term/collections.js';
import type { Event } from './graph.js';

export interface Link {
  readonly to: Vertex;
  readonly branch?: string;
  readonly signal?: string;
}

/** Without an event, it is a junction: a state that is inside the work of one node of the program. */
export interface Vertex {
  readonly event?: Event;
  /** What is known about the state here. */
  readonly note?: string;
  links: Link[];
}

/** The entry and the exits have no events, but are never merged away. */
export interface Digraph {
  readonly entry: Vertex;
  readonly exits: ReadonlyMap<Outcome, Vertex>;
}

export function vertex(event?: Event, note?: string): Vertex {
  return { event, note, links: [] };
}

export function verticesOf({ entry }: Digraph): Set<Vertex> {
  const reached = new Set([entry]);
  for (const { links } of reached) for (const { to } of links) reached.add(to);
  return reached;
}

function signalOf({ event }: Vertex): string | undefined {
  return typeof event?.side === 'object' ? event.side.name : undefined;
}

/** Skips chains of plain junctions once and for all, so that many paths into one long chain cost no more than one. */
function shortcuts(isStop: (vertex: Vertex) => boolean): (from: Vertex) => Vertex {
  const ends = new Map<Vertex, Vertex>();
  const isPlain = (at: Vertex): boolean =>
    at.links.length === 1 && !at.links[0].branch && !at.links[0].signal && !signalOf(at) && !isStop(at);
  return (from) => {
    if (!isPlain(from)) return from;
    const chain = new Set<Vertex>();
    let at = from;
    for (; !ends.has(at) && isPlain(at) && !chain.has(at); at = at.links[0].to) chain.add(at);
    const end = ends.get(at) ?? at;
    for (const member of chain) ends.set(member, end);
    return end;
  };
}

/** The stops that come next after `source`. A cycle that holds no stop becomes a self-loop, or it would be hidden. */
function linksFrom(source: Vertex, isStop: (vertex: Vertex) => boolean, shortcut: (from: Vertex) => Vertex): Link[] {
  if (source.links.length === 1) {
    const [{ to: first, branch, signal }] = source.links;
    const to = shortcut(first);
    if (isStop(to)) return [{ to, branch, signal: signalOf(to) ?? signal ?? signalOf(source) }];
  }
  const found: Link[] = [];
  const [seen, open] = [new Map<Vertex, Link[]>(), new Set<Vertex>()];
  const path = [{ via: { to: source, signal: signalOf(source) } as Link, index: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const link = top.via.to.links.at(top.index++);
    if (!link) {
      open.delete(top.via.to);
      path.pop();
      continue;
    }
    const next = shortcut(link.to);
    const to = open.has(next) ? source : next;
    // The last branch on the way is the one that decides where it ends.
    const via = { to, branch: link.branch ?? top.via.branch, signal: signalOf(next) ?? link.signal ?? top.via.signal };
    const before = obtain(seen, to, () => []);
    if (before.some(({ branch, signal }) => branch === via.branch && signal === via.signal)) continue;
    before.push(via);
    if (isStop(to)) found.push(via);
    else {
      open.add(to);
      path.push({ via, index: 0 });
    }
  }
  return found;
}

/** The digraph of the vertices to `keep`, with a link wherever a path leads from one to another. */
export function contract(digraph: Digraph, keep: (vertex: Vertex) => boolean): Digraph {
  const ends = new Set([digraph.entry, ...digraph.exits.values()]);
  const isStop = (candidate: Vertex): boolean => ends.has(candidate) || keep(candidate);
  const shortcut = shortcuts(isStop);
  const copies = new Map([[digraph.entry, vertex()]]);
  for (const [source, copy] of copies) {
    copy.links = linksFrom(source, isStop, shortcut).map((link) => ({
      to: obtain(copies, link.to, () => vertex(link.to.event, link.to.note)),
      branch: link.branch,
      signal: link.signal,
    }));
  }
  const exits = [...digraph.exits].filter(([, exit]) => copies.has(exit));
  return {
    entry: copies.get(digraph.entry) as Vertex,
    exits: new Map(exits.map(([outcome, exit]) => [outcome, copies.get(exit) as Vertex])),
  };
}

export function withoutJunctions(digraph: Digraph): Digraph {
  return contract(digraph, ({ event }) => event !== undefined);
}

// Path sensitivity. A graph that tracks variables has no nodes for literals, and so cannot say which one an `if` gave.
// So the steps of the compiled graph are run in lockstep with it, and the two must agree on which node is entered next.
import type { ProgramGraph } from '../../cfg/graph/graph.js';
import { type Site, type Sites, contains } from './sites.js';
import type { Flow, Step } from './steps.js';

/** Where the tracked graph can go from one of its nodes, up to the next meeting. */
interface Moves {
  readonly entries: Map<Site, number[]>;
  readonly exits: Set<string | undefined>;
}

/** `flow`, with a copy of each step for each node of `tracked` that can lead to it, and only the paths of both. */
export function refine(flow: Flow, { graph, events, outcomes }: ProgramGraph, sites: Sites): Flow {
  const successors = graph.nodes.map((): number[] => []);
  for (const { from, to } of graph.edges) successors[from].push(to);
  const entered = events.map(([event]) => (event?.side === 'in' ? sites.get(event.term.at) : undefined));
  // The modes differ on literals, on variables that are substituted away, and on when a node counts as entered again.
  const meets = (last: number, site: Site): boolean =>
    !site.literal && !site.term.ctor.variable && !(entered[last] && contains(site, entered[last]));

  const known = new Map<number, Moves>();
  const movesFrom = (last: number): Moves => {
    const moves = known.get(last) ?? { entries: new Map<Site, number[]>(), exits: new Set() };
    if (known.has(last)) return moves;
    known.set(last, moves);
    const reached = new Set(successors[last]);
    for (const id of reached) {
      const [site, outcome] = [entered[id], outcomes.get(id)];
      if (outcome) moves.exits.add(outcome === 'value' ? undefined : outcome.name);
      if (site && meets(last, site)) moves.entries.set(site, [...(moves.entries.get(site) ?? []), id]);
      else for (const next of successors[id]) reached.add(next);
    }
    return moves;
  };

  const steps: Step[] = [];
  const copies = new Map<number, { number: number; original: number; last: number }>();
  const copy = (original: number, last: number): number => {
    const key = original * graph.nodes.length + last;
    const found = copies.get(key) ?? { number: steps.push({ ...flow.steps[original], next: [] }) - 1, original, last };
    copies.set(key, found);
    return found.number;
  };
  copy(0, graph.entry);
  for (const { number, original, last } of copies.values()) {
    const { entries, exits } = movesFrom(last);
    for (const to of flow.steps[original].next) {
      const { kind, site, signal } = flow.steps[to];
      if (kind === 'exit' && !exits.has(signal)) continue;
      const partners = kind === 'enter' && meets(last, site) ? (entries.get(site) ?? []) : [last];
      for (const partner of partners) steps[number].next.push(copy(to, partner));
    }
  }
  return { ...flow, steps };
}

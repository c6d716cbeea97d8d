// A work-list solver for forward dataflow problems. It knows nothing of programs.
import TinyQueue from 'tinyqueue';

/** The least element is left out: a node that nothing reaches has no fact. */
export interface Lattice<Fact> {
  /** Must give `a` itself if that covers `b`, which is how the solver sees that nothing has changed. */
  readonly join: (a: Fact, b: Fact) => Fact;
  /** Covers `grown`, and makes every rising chain finite. A lattice of finite height needs none. */
  readonly widen?: (old: Fact, grown: Fact) => Fact;
}

/** Node 0 is the entry. Any ranks give a sound result; those in the order of execution give it soonest. */
export type Network = readonly { readonly rank: number; readonly next: readonly number[] }[];

export interface Solution<Fact> {
  readonly before: readonly (Fact | undefined)[];
  readonly after: readonly (Fact | undefined)[];
}

export function solve<Fact extends object>(
  network: Network,
  lattice: Lattice<Fact>,
  start: Fact,
  transfer: (node: number, fact: Fact) => Fact,
): Solution<Fact> {
  const previous = network.map((): number[] => []);
  // Each cycle has an edge that does not rise in rank. Its target is a loop's head, and the last such source its end.
  const loopEnds = new Map<number, number>();
  network.forEach(({ rank, next }, from) => {
    for (const to of next) {
      previous[to].push(from);
      if (network[to].rank <= rank) loopEnds.set(to, Math.max(rank, loopEnds.get(to) ?? rank));
    }
  });

  const before = network.map((): Fact | undefined => undefined);
  const after = [...before];
  // A head waits for the rest of its loop, and goes ahead of what follows the loop and of the heads around it.
  const agenda = new TinyQueue<{ node: number; turn: number; again: number }>(
    [],
    (a, b) => a.turn - b.turn || a.again - b.again || network[b.node].rank - network[a.node].rank,
  );
  const waiting = new Set<number>();
  const schedule = (node: number, again: number): void => {
    if (waiting.has(2 * node + again)) return;
    waiting.add(2 * node + again);
    agenda.push({ node, again, turn: again ? (loopEnds.get(node) as number) : network[node].rank });
  };

  schedule(0, 0);
  for (let item = agenda.pop(); item; item = agenda.pop()) {
    const { node, again } = item;
    waiting.delete(2 * node + again);
    const arriving = previous[node].flatMap((from) => after[from] ?? []);
    let fact = (node === 0 ? [start, ...arriving] : arriving).reduce((a, b) => lattice.join(a, b));
    const old = before[node];
    // Only heads accumulate. Elsewhere an old fact would cost a comparison and add nothing.
    if (old && loopEnds.has(node)) {
      fact = lattice.join(old, fact);
      if (fact !== old && lattice.widen) fact = lattice.widen(old, fact);
    }
    if (fact === old) continue;
    before[node] = fact;
    after[node] = transfer(node, fact);
    for (const to of network[node].next) schedule(to, Number(network[to].rank <= network[node].rank));
  }
  return { before, after };
}

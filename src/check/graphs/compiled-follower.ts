import type { Outcome } from '../../abstract/skip.js';
import type { Fragment } from '../../cfg/patterns/fragment.js';
import type { Digraph, Vertex } from '../../cfg/graph/digraph.js';
import type { State } from '../../machine/state.js';
import { groupBy } from '../../term/collections.js';
import type { Node } from '../../term/term.js';
import type { Follower } from './follow.js';
import { type HasEdge, type Thread, Move } from './pattern-walk.js';

/** The edges that a compiled graph has, read off its edges alone. */
export function edgesOf(digraph: Digraph): HasEdge {
  const enteredAt = (vertex: Vertex): Node | undefined =>
    digraph.sideAt(vertex) === 'in' ? digraph.termAt(vertex) : undefined;
  const entries = groupBy(digraph.reached(), enteredAt);
  const endings = new Map([...digraph.exits].map(([outcome, exit]) => [exit, outcome]));

  const targetsFrom = (starts: readonly Vertex[] = []): Set<Node | Outcome> => {
    const [targets, between] = [new Set<Node | Outcome>(), new Set(starts)];
    for (const from of between) {
      for (const { to } of digraph.linksOf(from)) {
        const target = enteredAt(to) ?? endings.get(to);
        if (target) targets.add(target);
        else between.add(to);
      }
    }
    return targets;
  };
  const known = new Map<Node, Set<Node | Outcome>>();
  return (from, to) => {
    const targets = known.get(from) ?? targetsFrom(entries.get(from));
    known.set(from, targets);
    return targets.has(to);
  };
}

/** Follows a run through a compiled graph. The fragments say which nodes a step enters, and the graph must have that path. */
export class CompiledFollower implements Follower {
  skipsAbove = Infinity;
  maySkip = false;
  private threads: readonly Thread[] | undefined;

  constructor(
    private readonly root: Fragment,
    private readonly hasEdge: HasEdge,
  ) {}

  advance(state: State, height: number): boolean {
    const move = new Move(state, height, this.hasEdge);
    this.threads = (this.threads ? move.from(this.threads) : move.enter(this.root)).threads;
    this.skipsAbove = Math.max(...this.threads.map(({ location }) => (location.skips ? location.height : Infinity)));
    this.maySkip = this.threads.some(({ location }) => location.skips);
    return this.threads.length > 0;
  }
}

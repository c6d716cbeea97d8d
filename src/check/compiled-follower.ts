import type { Outcome } from '../abstract/skip.js';
import type { CompiledGraph, Port } from '../cfg/compiled.js';
import type { Fragment } from '../cfg/fragment.js';
import type { State } from '../machine/state.js';
import type { Node } from '../term/term.js';
import type { Follower } from './follow.js';
import { type Passage, type Thread, Move } from './pattern-walk.js';

/** The passages that a compiled graph has, read off its edges alone. */
export function passagesOf({ entry, exits }: CompiledGraph): Passage {
  const ports = new Set([entry]);
  for (const { next } of ports) for (const port of next) ports.add(port);
  const entries = new Map([...ports].filter(({ side }) => side === 'in').map((port) => [port.term, port]));
  const endings = [...exits].map(([outcome, ports]) => ({ outcome, ports: new Set(ports) }));

  const targetsFrom = (start: Port | undefined): Set<Node | Outcome> => {
    const [targets, between] = [new Set<Node | Outcome>(), new Set(start ? [start] : [])];
    for (const port of between) {
      for (const { outcome, ports } of endings) if (ports.has(port)) targets.add(outcome);
      for (const next of port.next) {
        if (next.side === 'in') targets.add(next.term);
        else between.add(next);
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
  private threads: readonly Thread[] | undefined;

  constructor(
    private readonly root: Fragment,
    private readonly passes: Passage,
  ) {}

  advance(state: State, height: number): boolean {
    const move = new Move(state, height, this.passes);
    this.threads = (this.threads ? move.from(this.threads) : move.enter(this.root)).threads;
    this.skipsAbove = Math.max(...this.threads.map(({ spot }) => (spot.skips ? spot.height : Infinity)));
    return this.threads.length > 0;
  }
}

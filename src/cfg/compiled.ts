// Compiled mode (§6, App. C.2): fragments, projected onto the points where a node of the program is entered or left.
import { type Outcome, outcomeOf } from '../abstract/skip.js';
import type { Node } from '../term/term.js';
import { reachedFrom } from './bodies.js';
import type { Fragment, Point } from './fragment.js';

/** Where control enters `term`, or leaves it with an outcome. */
export interface Port {
  readonly term: Node;
  readonly side: 'in' | Outcome;
  readonly next: Set<Port>;
}

export interface CompiledGraph {
  readonly entry: Port;
  readonly exits: ReadonlyMap<Outcome, readonly Port[]>;
}

/** A set of ports, nested so that passing exits up a long chain of statements copies nothing. */
type Ports = Port | readonly Ports[];

interface Piece {
  readonly entry: Port;
  readonly exits: ReadonlyMap<Outcome, Ports>;
}

function listed(ports: Ports): Port[] {
  const all = new Set([ports]);
  for (const group of all) if (!('side' in group)) for (const member of group) all.add(member);
  return [...all].filter((member) => 'side' in member);
}

/** The points at which the inner states after `from` end, and whether those hold a cycle. */
function stopsAfter(from: Point, isStop: (point: Point) => boolean): { stops: Set<Point>; loops: boolean } {
  const [stops, open, closed] = [new Set<Point>(), new Set([from]), new Set<Point>()];
  const path = [{ point: from, index: 0 }];
  let loops = false;
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.point.edges.at(top.index++)?.to;
    if (!next) {
      open.delete(top.point);
      closed.add(top.point);
      path.pop();
    } else if (isStop(next)) stops.add(next);
    else if (open.has(next)) loops = true;
    else if (!closed.has(next)) {
      open.add(next);
      path.push({ point: next, index: 0 });
    }
  }
  return { stops, loops };
}

/** Merges each inner state of `fragment` into the port before it. */
function project({ term, points }: Fragment, pieces: ReadonlyMap<Fragment, Piece>): Piece {
  const [start] = points;
  const entry: Port = { term, side: 'in', next: new Set() };
  const [exits, own] = [new Map<Outcome, Ports[]>(), new Map<Outcome, Port>()];
  const leave = (outcome: Outcome, ports: Ports): void =>
    void exits.set(outcome, [...(exits.get(outcome) ?? []), ports]);
  const ownExit = (outcome: Outcome): Port => {
    const port = own.get(outcome) ?? { term, side: outcome, next: new Set() };
    if (!own.has(outcome)) leave(outcome, port);
    own.set(outcome, port);
    return port;
  };
  const isStop = (point: Point): boolean =>
    point === start || point.child !== undefined || point.state.outcome !== undefined;

  const follow = (sources: Ports, from: Point, ended: Outcome | undefined): void => {
    if (from.state.outcome) return leave(from.state.outcome, sources);
    const { stops, loops } = stopsAfter(from, isStop);
    if (loops) for (const port of listed(sources)) port.next.add(port);
    for (const { child, state } of stops) {
      // A signal that only passes through keeps the exits that it had.
      if (state.outcome && state.outcome !== 'value' && state.outcome === ended) leave(ended, sources);
      else {
        const target = state.outcome ? ownExit(state.outcome) : child ? (pieces.get(child) as Piece).entry : entry;
        for (const port of listed(sources)) port.next.add(target);
      }
    }
  };

  follow(entry, start, undefined);
  for (const { child, edges } of points) {
    for (const { to } of child ? edges : []) {
      const ended = outcomeOf(to.state.term) as Outcome;
      follow(pieces.get(child as Fragment)?.exits.get(ended) ?? [], to, ended);
    }
  }
  return { entry, exits };
}

/** The graph of `root`: a program, or a body. */
export function compiledGraph(root: Fragment): CompiledGraph {
  const pieces = new Map<Fragment, Piece>();
  for (const fragment of [...reachedFrom(root)].sort((a, b) => a.order - b.order))
    pieces.set(fragment, project(fragment, pieces));
  const { entry, exits } = pieces.get(root) as Piece;
  return { entry, exits: new Map([...exits].map(([outcome, ports]) => [outcome, listed(ports)])) };
}

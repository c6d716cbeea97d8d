// Compiled mode (§6, App. C.2): the fragments of a program, joined where a pattern has a transitive edge.
import { type Outcome, outcomeOf } from '../abstract/skip.js';
import { reachedFrom } from './bodies.js';
import type { Branches } from './branches.js';
import type { Fragment, Point } from './fragment.js';
import { type Net, type Vertex, obtain, vertex, withoutJunctions } from './net.js';

/** Where a node of the program is entered, and a junction for each way in which it ends. */
interface Piece {
  readonly entry: Vertex;
  readonly exits: Map<Outcome, Vertex>;
}

function pieceOf({ term, points }: Fragment, pieces: ReadonlyMap<Fragment, Piece>, branches: Branches): Piece {
  const piece: Piece = { entry: vertex({ term, side: 'in' }), exits: new Map() };
  const exit = (outcome: Outcome): Vertex => obtain(piece.exits, outcome, vertex);
  const [leaves, inner, passing] = [
    new Map<Outcome, Vertex>(),
    new Map([[points[0], piece.entry]]),
    new Map<Point, Vertex>(),
  ];

  /** A child's result that only `passes` through keeps the exits that it had: the node gets none of its own. */
  const vertexAt = (point: Point, passes: boolean): Vertex => {
    const { outcome } = point.state;
    if (point.child) return (pieces.get(point.child) as Piece).entry;
    if (!outcome) return obtain(passes ? passing : inner, point, vertex);
    return passes
      ? exit(outcome)
      : obtain(leaves, outcome, () => ({ event: { term, side: outcome }, links: [{ to: exit(outcome) }] }));
  };

  for (const { child, edges } of points) {
    for (const { to } of child ? edges : []) {
      const ended = outcomeOf(to.state.term) as Outcome;
      pieces
        .get(child as Fragment)
        ?.exits.get(ended)
        ?.links.push({ to: vertexAt(to, true) });
    }
  }
  for (const [point, from] of passing) {
    const held = outcomeOf(point.state.term);
    const passes = (to: Point): boolean => held !== 'value' && held === outcomeOf(to.state.term);
    from.links = point.edges.map(({ to, rule }) => ({ to: vertexAt(to, passes(to)), branch: branches(rule) }));
  }
  for (const [point, from] of inner)
    from.links = point.edges.map(({ to, rule }) => ({ to: vertexAt(to, false), branch: branches(rule) }));
  return piece;
}

/** The net of `root`: a program, or a body. */
export function compiledNet(root: Fragment, branches: Branches = () => undefined): Net {
  const pieces = new Map<Fragment, Piece>();
  for (const fragment of [...reachedFrom(root)].sort((a, b) => a.order - b.order)) {
    pieces.set(fragment, pieceOf(fragment, pieces, branches));
  }
  const { entry, exits } = pieces.get(root) as Piece;
  return withoutJunctions({ entry: { links: [{ to: entry }] }, exits });
}

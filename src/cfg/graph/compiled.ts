// Compiled mode (§6, App. C.2): the fragments of a program, joined where a pattern has a transitive edge.
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import { obtain } from '../../term/collections.js';
import type { Constructor } from '../../term/sort.js';
import { reachedFrom } from '../patterns/bodies.js';
import type { Branches } from '../branches.js';
import type { Fragment, Point } from '../patterns/fragment.js';
import { type Digraph, type Vertex, vertex, withoutJunctions } from './digraph.js';

/** Where a node of the program is entered, and a junction for each way in which it ends. */
interface Piece {
  readonly entry: Vertex;
  readonly exits: Map<Outcome, Vertex>;
}

function pieceOf({ term, points }: Fragment, childAt: (point: Point) => Piece, branches: Branches): Piece {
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
    if (point.child) return childAt(point).entry;
    if (!outcome) return obtain(passes ? passing : inner, point, vertex);
    return passes
      ? exit(outcome)
      : obtain(leaves, outcome, () => ({ event: { term, side: outcome }, links: [{ to: exit(outcome) }] }));
  };

  for (const point of points) {
    for (const { to } of point.child ? point.edges : []) {
      const end = childAt(point).exits.get(outcomeOf(to.state.term) as Outcome);
      // `push` would leave room for sixteen more links.
      if (end) end.links = end.links.concat({ to: vertexAt(to, true) });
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

/**
 * The digraph of `root`: a program, or a body. All entries of a child share its nodes, unless it is empty: a compound
 * statement with no statement in it. Then each gets a copy, or every way into an empty `finally` would lead to every way out.
 */
export function compiledDigraph(
  root: Fragment,
  branches: Branches = () => undefined,
  isCompound: (ctor: Constructor) => boolean = () => false,
): Digraph {
  const [pieces, empty] = [new Map<Fragment, Piece>(), new Set<Fragment>()];
  const build = (fragment: Fragment): Piece => {
    const own = new Map<Point, Piece>();
    const take = (child: Fragment): Piece => {
      const piece = pieces.get(child) ?? build(child);
      if (empty.has(child)) pieces.delete(child);
      return piece;
    };
    return pieceOf(fragment, (point) => obtain(own, point, () => take(point.child as Fragment)), branches);
  };
  for (const fragment of [...reachedFrom(root)].sort((a, b) => a.order - b.order)) {
    if (isCompound(fragment.term.ctor) && fragment.points.every(({ child }) => !child || empty.has(child)))
      empty.add(fragment);
    pieces.set(fragment, build(fragment));
  }
  const { entry, exits } = pieces.get(root) as Piece;
  return withoutJunctions({ entry: { links: [{ to: entry }] }, exits });
}

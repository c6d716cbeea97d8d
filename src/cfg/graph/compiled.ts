// Compiled mode (§6, App. C.2): the fragments of a program, joined where a pattern has a transitive edge.
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import type { MachineRule } from '../../machine/rule.js';
import { obtain } from '../../term/collections.js';
import { Numbering } from '../../term/intern.js';
import { checkMemory } from '../../term/limits.js';
import { once } from '../../term/once.js';
import type { Constructor } from '../../term/sort.js';
import type { Branches } from '../branches.js';
import type { Fragment } from '../patterns/fragment.js';
import type { Flow, Point } from '../patterns/instance.js';
import { withoutJunctions } from './contract.js';
import { Digraph, type Vertex } from './digraph.js';
import type { Event } from './graph.js';

/** One of a piece's own vertices, or else the entry or an exit of the child that it enters at one of its calls. */
type Port = number | { readonly call: number; readonly outcome?: Outcome };

/** The vertices and links of each node with one flow. The first vertex is its entry. */
interface Piece {
  /** A junction has no side. */
  readonly sides: (Event['side'] | undefined)[];
  /** A junction for each way in which it ends. */
  readonly exits: Map<Outcome, number>;
  /** The number of the child at each point that enters one. */
  readonly calls: readonly number[];
  readonly links: readonly { readonly from: Port; readonly to: Port; readonly rule?: MachineRule }[];
}

const pieceOf = once(({ points }: Flow): Piece => {
  const [sides, exits, links] = [['in'] as Piece['sides'], new Map<Outcome, number>(), [] as Piece['links'][0][]];
  const [leaves, inner, passing] = [new Map<Outcome, number>(), new Map([[points[0], 0]]), new Map<Point, number>()];
  const calls = new Numbering<Point>();
  const junction = (): number => sides.push(undefined) - 1;
  const exit = (outcome: Outcome): number => obtain(exits, outcome, junction);
  const leave = (outcome: Outcome): number => {
    const from = sides.push(outcome) - 1;
    links.push({ from, to: exit(outcome) });
    return from;
  };

  /** A child's result that only `passes` through keeps the exits that it had: the node gets none of its own. */
  const portAt = (point: Point, passes: boolean): Port => {
    const { outcome } = point.state;
    if (point.child !== undefined) return { call: calls.of(point) };
    if (!outcome) return obtain(passes ? passing : inner, point, junction);
    return passes ? exit(outcome) : obtain(leaves, outcome, () => leave(outcome));
  };

  for (const point of points) {
    for (const { to } of point.child === undefined ? [] : point.edges)
      links.push({ from: { call: calls.of(point), outcome: outcomeOf(to.state.term) }, to: portAt(to, true) });
  }
  for (const [point, from] of passing) {
    const held = outcomeOf(point.state.term);
    for (const { to, rule } of point.edges)
      links.push({ from, to: portAt(to, held !== 'value' && held === outcomeOf(to.state.term)), rule });
  }
  for (const [point, from] of inner)
    for (const { to, rule } of point.edges) links.push({ from, to: portAt(to, false), rule });
  return { sides, exits, links, calls: calls.keys.map(({ child }) => child as number) };
});

/** The fragments that control can reach from `root`, itself included, children before parents. */
function reachedFrom(root: Fragment): Fragment[] {
  const reached = new Set([root]);
  for (const { flow, children } of reached)
    for (const child of pieceOf(flow).calls) reached.add(children[child] as Fragment);
  return [...reached].sort((a, b) => a.order - b.order);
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
  const [digraph, empty, reached] = [new Digraph(), new Set<Fragment>(), reachedFrom(root)];
  const lowest = reached[0].order;
  /** The entry of each fragment's piece, or 0 if it is yet to be built. */
  const entries = new Int32Array(root.order - lowest + 1);
  const take = (child: Fragment): Vertex => {
    const entry = entries[child.order - lowest] || build(child);
    if (empty.has(child)) entries[child.order - lowest] = 0;
    return entry;
  };
  const build = ({ term, flow, children }: Fragment): Vertex => {
    const { sides, calls, links } = pieceOf(flow);
    const called = calls.map((child) => take(children[child] as Fragment));
    const entry = digraph.size;
    for (const side of sides) digraph.add(side && term, side);
    const vertexAt = (port: Port): Vertex => {
      if (typeof port === 'number') return entry + port;
      const { call, outcome } = port;
      return (
        called[call] + (outcome ? (pieceOf((children[calls[call]] as Fragment).flow).exits.get(outcome) as number) : 0)
      );
    };
    for (const { from, to, rule } of links) digraph.link(vertexAt(from), vertexAt(to), rule && branches(rule));
    return entry;
  };
  for (const fragment of reached) {
    checkMemory('the graph');
    const { term, flow, children } = fragment;
    if (isCompound(term.ctor) && pieceOf(flow).calls.every((child) => empty.has(children[child] as Fragment)))
      empty.add(fragment);
    entries[fragment.order - lowest] = build(fragment);
  }
  const entry = take(root);
  digraph.link(digraph.entry, entry);
  for (const [outcome, exit] of pieceOf(root.flow).exits) digraph.exits.set(outcome, entry + exit);
  return withoutJunctions(digraph);
}

import type { Node } from '../../term/term.js';
import type { Fragment, Fragments } from './fragment.js';

/** The fragments that control can reach from `root`, itself included. */
export function reachedFrom(root: Fragment): Set<Fragment> {
  const reached = new Set([root]);
  for (const { points } of reached) for (const { child } of points) if (child) reached.add(child);
  return reached;
}

/** The bodies in a program, in the order of its text, each with the node that stores it. Each gets a graph of its own. */
export function bodiesIn(fragments: Fragments): { body: Fragment; owner: Node }[] {
  return [...fragments.values()]
    .flatMap(({ term, bodies }) => bodies.map((body) => ({ body: fragments.get(body) as Fragment, owner: term })))
    .sort((a, b) => b.body.order - a.body.order);
}

import type { Node } from '../../term/term.js';
import type { Fragment, Fragments } from './fragment.js';

/** The bodies in a program, in the order of its text, each with the node that stores it. Each gets a graph of its own. */
export function bodiesIn(fragments: Fragments): { body: Fragment; owner: Node }[] {
  const found = [];
  for (const { term, bodies } of fragments.values())
    for (const body of bodies) found.push({ body: fragments.get(body) as Fragment, owner: term });
  return found.sort((a, b) => b.body.order - a.body.order);
}

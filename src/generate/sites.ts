// The places in a term at which it can be changed.
import type { Placed } from '../core/builds.js';
import { type Term, isNode } from '../term/term.js';
import { childrenOf, withChildren } from '../term/walk.js';
import { type Scope, scopeOfChild } from './scope.js';

export interface Site extends Placed {
  readonly scope: Scope;
  readonly parent: Site | undefined;
  readonly index: number;
}

/** Every site of a term, the shallowest first. */
export function sitesOf(root: Placed): Site[] {
  const sites: Site[] = [{ term: root.term, sort: root.sort, scope: [], parent: undefined, index: 0 }];
  for (const parent of sites) {
    const { term } = parent;
    const children = childrenOf(term);
    for (let index = 0; index < children.length; index++) {
      const sort = isNode(term) ? term.ctor.fields[index].sort : parent.sort.parameters[index % 2];
      sites.push({ term: children[index], sort, scope: scopeOfChild(term, index, parent.scope), parent, index });
    }
  }
  return sites;
}

/** The whole term, with `replacement` at `site`. */
export function replaceAt(site: Site, replacement: Term): Term {
  let term = replacement;
  for (let at = site; at.parent; at = at.parent) {
    const children = childrenOf(at.parent.term).slice();
    children[at.index] = term;
    term = withChildren(at.parent.term, children);
  }
  return term;
}

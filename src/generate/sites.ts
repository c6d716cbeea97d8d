// The places in a term at which it can be changed.
import { type Placed, placedChildren } from '../core/builds.js';
import type { Term } from '../term/term.js';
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
    placedChildren(parent).forEach((child, index) => {
      sites.push({
        term: child.term,
        sort: child.sort,
        scope: scopeOfChild(parent.term, index, parent.scope),
        parent,
        index,
      });
    });
  }
  return sites;
}

/** The whole term, with `replacement` at `site`. */
export function replaceAt(site: Site, replacement: Term): Term {
  let term = replacement;
  for (let at = site; at.parent; at = at.parent) {
    term = withChildren(at.parent.term, childrenOf(at.parent.term).with(at.index, term));
  }
  return term;
}

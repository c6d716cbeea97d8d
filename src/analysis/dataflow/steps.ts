// From an expression-level graph to the steps that transfer functions see.
// A node that ends through a child in tail position has no event for it, so an edge may end several nodes at once.
// Such an edge gets a `resume` step, which hands the last result to the node that was waiting for it.
import type { ProgramGraph } from '../../cfg/graph/graph.js';
import { type Site, type Sites, contains } from './sites.js';

export interface Step {
  readonly kind: 'start' | 'enter' | 'resume' | 'leave' | 'exit';
  /** The root, for the start and the exits. */
  readonly site: Site;
  /** The child that has ended, for `resume`. */
  readonly child?: Site;
  readonly signal?: string;
  readonly rank: number;
  readonly next: number[];
}

/** The steps of the program or of one body, the start first. */
export interface Flow {
  readonly steps: readonly Step[];
  /** The node that evaluates each node. Lists, and nodes that a rule takes apart, may lie between the two. */
  readonly owners: ReadonlyMap<Site, Site>;
  /** The inverse of `owners`, in the order of the text. */
  readonly children: ReadonlyMap<Site, readonly Site[]>;
}

function family(entered: readonly Site[]): Omit<Flow, 'steps'> {
  const [owners, children] = [new Map<Site, Site>(), new Map<Site, Site[]>()];
  const around: Site[] = [];
  for (const site of [...new Set(entered)].sort((a, b) => a.open - b.open)) {
    while (around.length > 0 && !contains(around[around.length - 1], site)) around.pop();
    const owner = around.at(-1);
    if (owner) {
      owners.set(site, owner);
      children.get(owner)?.push(site);
    }
    children.set(site, []);
    if (!site.literal) around.push(site);
  }
  return { owners, children };
}

function childAround(children: readonly Site[], inner: Site): Site {
  let [low, high] = [0, children.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (children[middle].open <= inner.open) low = middle;
    else high = middle - 1;
  }
  return children[low];
}

/** The nodes that may have been waiting for `from`, which leaves a node, if `to` comes next. */
function waiters(from: Step, to: Step, owners: Flow['owners']): Site[] {
  if (to.kind === 'leave') return [to.site];
  let owner = owners.get(to.site);
  while (owner && !contains(owner, from.site)) owner = owners.get(owner);
  // The graph does not say whether a node starts itself again, as `while` does, or its owner repeats it. Both are taken.
  const restarts = to.site !== from.site && contains(to.site, from.site);
  return [...(restarts ? [to.site] : []), ...(owner ? [owner] : [])];
}

/** `graph` must be a compiled one, in which literals have nodes too. */
export function flowOf({ graph, root, events, outcomes }: ProgramGraph, sites: Sites): Flow {
  const ids = [graph.entry, ...graph.nodes.map(({ id }) => id).filter((id) => id !== graph.entry)];
  const numbers = new Map(ids.map((id, i) => [id, i]));
  const steps = ids.map((id): Step => {
    const event = events[id].at(0);
    const site = sites.get((event?.term ?? root).at) as Site;
    const side = event?.side ?? outcomes.get(id);
    const signal = typeof side === 'object' ? side.name : undefined;
    if (id === graph.entry) return { kind: 'start', site, rank: -1, next: [] };
    if (!event) return { kind: 'exit', site, signal, rank: site.close + 1, next: [] };
    if (side === 'in') return { kind: 'enter', site, rank: site.open, next: [] };
    return { kind: 'leave', site, signal, rank: site.close, next: [] };
  });
  const { owners, children } = family(steps.filter(({ kind }) => kind === 'enter').map(({ site }) => site));

  const resumptions = new Map<string, number>();
  const resumption = (site: Site, { site: ended, signal }: Step, target: number): number => {
    const child = childAround(children.get(site) as Site[], ended);
    const key = `${child.open} ${signal} ${target}`;
    if (!resumptions.has(key)) {
      resumptions.set(key, steps.length);
      steps.push({ kind: 'resume', site, child, signal, rank: child.close + 0.5, next: [target] });
    }
    return resumptions.get(key) as number;
  };
  for (const edge of graph.edges) {
    const target = numbers.get(edge.to) as number;
    const [from, to] = [steps[numbers.get(edge.from) as number], steps[target]];
    // Such a loop stands for the inner steps of the node that comes next, and the node that has left does nothing more.
    if (from === to && from.kind === 'leave') continue;
    const waiting = from.kind === 'leave' && to.kind !== 'exit' ? waiters(from, to, owners) : [];
    from.next.push(...(waiting.length > 0 ? waiting.map((site) => resumption(site, from, target)) : [target]));
  }
  return { steps, owners, children };
}

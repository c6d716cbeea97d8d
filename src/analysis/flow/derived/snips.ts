// Snips: the edges of the dependence graph that hold an address in place of a term (§4.1).
import type { Graph } from '../../../cfg/graph/graph.js';
import { didYouMean } from '../../../core/suggest.js';
import type { Machines } from '../../../machine/machines.js';
import { groupBy } from '../../../term/collections.js';
import { InputError } from '../../../term/errors.js';
import { type Link, graphOf } from '../findings.js';
import {
  type Edge,
  type StateSpace,
  type Vertex,
  STACK,
  STATE,
  isEnumeration,
  obstacleIn,
  stateSpaceOf,
  vertexName,
} from './state-space.js';

export type Snips = Pick<ReadonlySet<Edge>, 'has'>;

const roleOf = ({ from }: Edge): string => (typeof from === 'string' ? from : from.role);
export const isKey = (edge: Edge): boolean => roleOf(edge) === 'update' && edge.name.endsWith('.key');

/** What only a function builds is in no state, and so is no one's choice. It is always stored, since it may be recursive too. */
function snipping({ edges }: StateSpace, chosen: ReadonlySet<Edge>): Snips {
  const inState = new Set(edges);
  return { has: (edge) => chosen.has(edge) || (!inState.has(edge) && !isKey(edge)) };
}

/** A cycle of edges that are not snipped, if one is left. */
export function cycleIn({ edges }: StateSpace, snips: Snips): Edge[] | undefined {
  const outgoing = groupBy(
    edges.filter((edge) => !snips.has(edge)),
    ({ from }) => from,
  );
  const done = new Set<Vertex>();
  const search = (vertex: Vertex, path: readonly Edge[]): Edge[] | undefined => {
    const start = path.findIndex(({ from }) => from === vertex);
    if (start >= 0) return path.slice(start);
    if (done.has(vertex)) return undefined;
    for (const edge of outgoing.get(vertex) ?? []) {
      for (const next of edge.to) {
        const cycle = search(next, [...path, edge]);
        if (cycle) return cycle;
      }
    }
    done.add(vertex);
    return undefined;
  };
  for (const vertex of outgoing.keys()) {
    const cycle = search(vertex, []);
    if (cycle) return cycle;
  }
  return undefined;
}

/** Whether sets of what a place holds are better joined than told apart. Code, names and shapes say where a run is. */
export function isData({ code, sort }: Pick<Edge, 'code' | 'sort'>): boolean {
  return sort.kind === 'Map' || (!code && sort.kind !== 'Name' && sort.kind !== 'List' && !isEnumeration(sort));
}

/** Every edge to data, which keeps the states few, and then one edge of each cycle that is left. */
export function automaticSnips(space: StateSpace): Snips {
  const wanted = (edge: Edge): boolean =>
    edge !== space.term && !isKey(edge) && (['cons', 'update', STATE].includes(roleOf(edge)) || isData(edge));
  const snips = new Set(space.edges.filter(wanted));
  for (let cycle = cycleIn(space, snips); cycle; cycle = cycleIn(space, snips)) snips.add(cycle[0]);
  return snipping(space, snips);
}

/** `auto` stands for the automatic ones. A map or a list may go by the name of a component of its sort: `env.value`. */
export function namedSnips(space: StateSpace, names: readonly string[]): Snips {
  const plain = (name: string): string => name.replaceAll(' ', '');
  const known = new Map(space.edges.map((edge) => [plain(edge.name), edge]));
  for (const { name, sort } of space.language.components)
    for (const edge of space.edges)
      if (sort.parameters.length > 0 && typeof edge.from !== 'string' && edge.from.sort === sort)
        known.set(name + edge.name.slice(sort.name.length), edge);
  const snips = new Set(
    names.flatMap((name) => {
      if (name === 'auto') return space.edges.filter(automaticSnips(space).has);
      const edge = known.get(plain(name));
      if (!edge) {
        const hint = didYouMean(name, [...known.keys()]) || '; `derive --stage space` lists the edges';
        throw new InputError(`the state space of ${space.language.name} has no edge \`${name}\`${hint}`);
      }
      if (isKey(edge) && (edge.sort.kind === 'Bool' || isEnumeration(edge.sort)))
        throw new InputError(`\`${name}\` cannot be snipped: there are only a few such keys`);
      return [edge];
    }),
  );
  const cycle = cycleIn(space, snips);
  if (!cycle) return snipping(space, snips);
  const shown = [...cycle.map(({ name }) => name), vertexName(cycle[0].from)].join(' → ');
  throw new InputError(`these snips leave a cycle, so the state space is not finite: ${shown}; snip one of its edges`);
}

/** Throws an `InputError` if the method does not apply, or the snips will not do. */
export function snippedSpace(machines: Machines, names?: readonly string[]): [StateSpace, Snips] {
  if (names !== undefined && !(Array.isArray(names) && names.every((name) => typeof name === 'string')))
    throw new InputError('`snips` must be a list of the names of edges');
  const obstacle = obstacleIn(machines);
  if (obstacle) throw new InputError(`${machines.language.name} has no flow analysis: ${obstacle}`);
  const space = stateSpaceOf(machines);
  return [space, names ? namedSnips(space, names) : automaticSnips(space)];
}

export function listEdges(space: StateSpace, snips: Snips): string {
  const line = (edge: Edge): string =>
    `${edge.name}${edge.to.length > 0 ? ` → ${edge.to.map(vertexName).join(', ')}` : ''}${snips.has(edge) ? '  (snipped)' : ''}\n`;
  return space.edges.map(line).join('');
}

export function dependenceGraph(space: StateSpace, snips: Snips): Graph {
  const links = space.edges.flatMap((edge): Link<Vertex>[] => {
    const label = edge.name.slice(vertexName(edge.from).length + 1);
    return edge.to.map((to) => ({ from: edge.from, to, label: snips.has(edge) ? `${label} (snipped)` : label }));
  });
  const stack = space.frames.flatMap((frame) => [
    { from: STACK, to: frame },
    { from: frame, to: STACK },
  ]);
  const all = [...links, ...(stack.length > 0 ? [{ from: STATE, to: STACK }] : []), ...stack];
  return graphOf<Vertex>(`the state space of ${space.language.name}`, STATE, all, (vertex) => ({
    label:
      typeof vertex !== 'string' && vertex.role === 'declared'
        ? `${vertex.sort.name}: ${vertex.name}`
        : vertexName(vertex),
    isExit: typeof vertex === 'string' && vertex !== STACK,
  }));
}

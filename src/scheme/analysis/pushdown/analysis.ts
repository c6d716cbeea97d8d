// Pushdown CFA: the same machine, with its stack left as it is. Sections are those of "Pushdown Control-Flow Analysis".
import { obtain } from '../../../term/collections.js';
import { kcfa } from '../aam/analysis.js';
import type { Machine } from '../aam/relation.js';
import { type Search, watchedStore } from '../aam/rungs.js';
import type { Allocator, Frame, State } from '../aam/states.js';
import { type Configuration, Configurations, Threaded } from '../aam/stores.js';
import { Dyck } from '../../../analysis/flow/engine/dyck.js';
import { Solver, countState } from '../../../analysis/flow/engine/fixpoint.js';
import type { Flow } from '../flow.js';
import type { Binding, Lambda, SchemeProgram } from '../../syntax/syntax.js';
import type { Address } from '../values.js';
import type { Span } from '../../../term/position.js';

export const STORES = ['per-state', 'global'] as const;

/** What the step of one control state does. */
export type Notes = Record<'makes' | 'calls', Set<Lambda>> & Record<'reads' | 'writes', Set<Binding | Address>>;

export interface PushdownFlow extends Flow {
  readonly graph: Dyck<Configuration, Frame>;
  readonly notes: ReadonlyMap<Configuration, Notes>;
  readonly sites: ReadonlyMap<Address, Span | undefined>;
}

/** How much work the analysis does with a store in each state before it widens, in entries of the stores that it reaches. */
const MOST_WORK = 5_000_000;
/** What a move costs apart from its store, in the same unit. */
const WORK_PER_MOVE = 100;

class TooMuchWork extends Error {}

/** With a store in each state, or nothing if that takes too much work. There may be exponentially many stores (§9). */
export function pushdownIfCheap(
  program: SchemeProgram,
  allocator: Allocator,
  onMove?: Search['onMove'],
): PushdownFlow | undefined {
  try {
    return pushdown(program, allocator, 'per-state', onMove, MOST_WORK);
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

export function pushdown(
  program: SchemeProgram,
  allocator: Allocator,
  stores: (typeof STORES)[number],
  onMove?: Search['onMove'],
  mostWork = Infinity,
): PushdownFlow {
  let work = 0;
  const notes = new Map<Configuration, Notes>();
  let found: Pick<PushdownFlow, 'graph' | 'sites'> | undefined;
  const flow = kcfa(program, allocator, ({ domain, space, relation }) => {
    const [solver, threaded, configurations] = [new Solver(), new Threaded(domain), new Configurations()];
    const advice = stores === 'global' ? '' : ' (--store global has far fewer)';
    let from: Configuration, noted: Notes;
    const graph = new Dyck<Configuration, Frame>(solver, (configuration) => {
      from = configuration;
      noted = obtain(notes, from, () => ({ makes: new Set(), calls: new Set(), reads: new Set(), writes: new Set() }));
      countState(notes.size, advice);
      threaded.store = from.store;
      machine.step(from.state);
    });
    // With one store for all (§9), the threaded one stays empty, and a control state is just a state.
    const reach = (state: State): Configuration => configurations.of(state, threaded.store);
    const go: Machine['go'] = (to, action, frame) => {
      work += WORK_PER_MOVE + threaded.store.size;
      if (work > mostWork) throw new TooMuchWork();
      onMove?.(from.state, to, action);
      if (action) graph[action](from, frame as Frame, reach(to));
      else graph.step(from, reach(to));
    };
    const note = (what: keyof Notes, item: unknown): void => void (noted[what] as Set<unknown>).add(item);
    const store = stores === 'global' ? watchedStore(domain, solver) : threaded;
    const machine = relation({ ...store, go, note, tops: () => graph.tops(from) }, 'compiled');
    graph.start(reach(machine.start()), space.bottom);
    solver.solve();
    found = { graph, sites: domain.sites };
    return notes.size;
  });
  return { ...flow, ...(found as Pick<PushdownFlow, 'graph' | 'sites'>), notes };
}

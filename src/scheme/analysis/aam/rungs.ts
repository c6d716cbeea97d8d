// The ladder of "Optimizing Abstract Abstract Machines", and one rung above it. Each leaves its answer in the addresses.
import { Solver, countState } from '../../../analysis/flow/engine/fixpoint.js';
import type { Domain } from '../domain.js';
import type { Address, Values } from '../values.js';
import type { Machine, Relation, Strategy } from './relation.js';
import type { State } from './states.js';
import { type Configuration, type Snapshot, Configurations, Threaded, isSame, joined } from './stores.js';

export interface Search {
  readonly domain: Domain;
  relation(machine: Machine, strategy: Strategy): Relation;
  /** Told of each move, perhaps many times. */
  readonly onMove?: (from: State, to: State, action?: string) => void;
}

/** Gives the number of states that it reached. */
export type Rung = (search: Search) => number;

const sequential = (run: () => void): void => run();

/** §4.1: every state has a store of its own, and there may be exponentially many. */
const perState: Rung = ({ domain, relation, onMove }) => {
  const [threaded, configurations] = [new Threaded(domain), new Configurations()];
  const reached = new Set<Configuration>();
  let from: State;
  const go = (to: State): void => {
    onMove?.(from, to);
    countState(reached.add(configurations.of(to, threaded.store)).size);
  };
  const machine = relation({ ...threaded, go }, 'eager');
  reached.add(configurations.of(machine.start(), threaded.store));
  for (const { state, store } of reached) {
    threaded.store = store;
    machine.step((from = state));
  }
  return reached.size;
};

/** Steps each of some states in one store, and joins the whole stores that come out. */
function copying({ domain, relation, onMove }: Search): {
  start: State;
  store: Snapshot;
  stepAll: (states: Iterable<State>, store: Snapshot) => { next: Set<State>; store: Snapshot };
} {
  const threaded = new Threaded(domain);
  let [next, join] = [new Set<State>(), threaded.store];
  let from: State;
  const go = (to: State): void => {
    onMove?.(from, to);
    next.add(to);
    join = joined(domain, join, threaded.store);
  };
  const machine = relation({ ...threaded, go }, 'eager');
  const stepAll = (states: Iterable<State>, store: Snapshot): { next: Set<State>; store: Snapshot } => {
    [next, join] = [new Set(), store];
    for (from of states) {
      threaded.store = store;
      machine.step(from);
    }
    return { next, store: join };
  };
  return { start: machine.start(), store: threaded.store, stepAll };
}

/** §4.2: one store for all, and every state is stepped in every round. */
const baseline: Rung = (search) => {
  const { start, store: first, stepAll } = copying(search);
  for (let [states, store] = [new Set([start]), first]; ;) {
    const stepped = stepAll(states, store);
    const all = new Set([...states, ...stepped.next]);
    countState(all.size);
    if (all.size === states.size && isSame(store, stepped.store)) return all.size;
    [states, store] = [all, stepped.store];
  }
};

/** §5.1: a state is stepped only if it has just been reached, and not yet in the store of this time. */
function byFrontier(
  start: State,
  round: (frontier: readonly State[]) => { next: Iterable<State>; grew: boolean },
): number {
  const seen = new Map([[start, 0]]);
  for (let [frontier, time] = [[start], 0]; frontier.length > 0;) {
    const { next, grew } = round(frontier);
    if (grew) time++;
    frontier = [];
    for (const state of next) {
      if (seen.get(state) !== time) frontier.push(state);
      seen.set(state, time);
    }
    countState(seen.size);
  }
  return seen.size;
}

const frontier: Rung = (search) => {
  const { start, store: first, stepAll } = copying(search);
  let store = first;
  return byFrontier(start, (states) => {
    const [before, stepped] = [store, stepAll(states, store)];
    store = stepped.store;
    return { next: stepped.next, grew: !isSame(before, store) };
  });
};

/** §5.2: a step logs its writes, and the logs are replayed after the round. */
function deltas(strategy: Strategy): Rung {
  return ({ domain: { sets, direct }, relation, onMove }) => {
    const store = new Map<Address, Values>();
    let [log, own, next] = [[] as [Address, Values][], 0, [] as State[]];
    let from: State;
    const read = (address: Address): Values => {
      let values = store.get(address) ?? sets.none;
      for (let i = own; i < log.length; i++) if (log[i][0] === address) values = sets.union(values, log[i][1]);
      return values;
    };
    const go = (to: State): void => void (onMove?.(from, to), next.push(to));
    const machine = relation({ read, write: (...entry) => void log.push(entry), branch: sequential, go }, strategy);
    const replay = (): boolean => {
      const grown = log.filter(([address, values]) => {
        const old = store.get(address) ?? sets.none;
        return store.set(address, sets.union(old, values)).get(address) !== old;
      });
      log = [];
      return grown.length > 0;
    };
    const start = machine.start();
    replay();
    const count = byFrontier(start, (states) => {
      next = [];
      for (from of states) {
        own = log.length;
        machine.step(from);
      }
      return { next, grew: replay() };
    });
    for (const [address, values] of store) direct.write(address, values);
    return count;
  };
}

/** §5.5: the store is the addresses themselves, changed in place. What a round writes shows only to its writer until the round ends. */
const imperative: Rung = ({ domain: { sets }, relation, onMove }) => {
  const [latest, own, writers] = [[] as Values[], [] as Values[], [] as number[]];
  let [grown, next, step] = [[] as Address[], [] as State[], 0];
  let from: State;
  const read = ({ id, value }: Address): Values => (writers[id] === step ? own[id] : value);
  const write = (address: Address, values: Values): void => {
    const { id } = address;
    const seen = read(address);
    const mine = sets.union(seen, values);
    if (mine === seen) return;
    while (writers.length <= id) {
      latest.push(sets.none);
      own.push(sets.none);
      writers.push(-1);
    }
    [own[id], writers[id], latest[id]] = [mine, step, sets.union(latest[id], mine)];
    grown.push(address);
  };
  const go = (to: State): void => void (onMove?.(from, to), next.push(to));
  const machine = relation({ read, write, branch: sequential, go }, 'compiled');
  const tick = (): boolean => {
    for (const address of grown) address.value = latest[address.id];
    const grew = grown.length > 0;
    grown = [];
    return grew;
  };
  const start = machine.start();
  tick();
  return byFrontier(start, (states) => {
    next = [];
    for (from of states) {
      step++;
      machine.step(from);
    }
    return { next, grew: tick() };
  });
};

/** One store, whose readers are remembered. */
export function watchedStore({ sets }: Domain, solver: Solver): Pick<Machine, 'read' | 'write' | 'branch'> {
  return {
    read: (address) => solver.read(address),
    write: (address, values) => solver.write(address, sets.union(address.value, values)),
    branch: sequential,
  };
}

/** A state is stepped again only when an address that it has read has grown. It gives the baseline's fixed point. */
const dependencies: Rung = ({ domain, relation, onMove }) => {
  const [solver, reached] = [new Solver(), new Set<State>()];
  let from: State | undefined;
  const go = (to: State): void => {
    if (from) onMove?.(from, to);
    if (reached.has(to)) return;
    countState(reached.add(to).size);
    solver.spawn(() => machine.step((from = to)));
  };
  const machine = relation({ ...watchedStore(domain, solver), go }, 'compiled');
  go(machine.start());
  solver.solve();
  return reached.size;
};

export const RUNGS = {
  'per-state': perState,
  baseline,
  frontier,
  deltas: deltas('eager'),
  lazy: deltas('lazy'),
  compiled: deltas('compiled'),
  imperative,
  dependencies,
};
export type RungName = keyof typeof RUNGS;

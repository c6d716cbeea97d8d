// Stores as immutable maps, for the rungs that copy them and for the analyses that give each state its own.
import { obtain } from '../../../term/collections.js';
import type { Domain, Store } from '../domain.js';
import type { Address, Values } from '../values.js';
import type { State } from './states.js';

export type Snapshot = ReadonlyMap<Address, Values>;

export function joined(domain: Domain, a: Snapshot, b: Snapshot): Snapshot {
  const join = new Map(a);
  for (const [address, values] of b) join.set(address, domain.sets.union(join.get(address) ?? values, values));
  return join;
}

export function isSame(a: Snapshot, b: Snapshot): boolean {
  if (a === b) return true;
  if (a.size !== b.size) return false;
  for (const [address, values] of a) if (b.get(address) !== values) return false;
  return true;
}

/** Threads a store through a step. A write makes a new one. */
export class Threaded implements Store {
  store: Snapshot = new Map();

  constructor(private readonly domain: Domain) {}

  readonly read = (address: Address): Values => this.store.get(address) ?? this.domain.sets.none;

  readonly write = (address: Address, values: Values): void => {
    const grown = this.domain.sets.union(this.read(address), values);
    if (grown !== this.read(address)) this.store = new Map(this.store).set(address, grown);
    // What any state has held is the analysis's answer.
    this.domain.direct.write(address, values);
  };

  readonly branch = (run: () => void): void => {
    const { store } = this;
    run();
    this.store = store;
  };
}

export interface Configuration {
  readonly state: State;
  readonly store: Snapshot;
}

/** Makes each pair of a state and a store once. */
export class Configurations {
  private readonly known = new Map<State, Map<number, Configuration[]>>();

  of(state: State, store: Snapshot): Configuration {
    let hash = 0;
    for (const [address, values] of store) hash ^= Math.imul(address.id * 40503 + 1, values.id * 2654435761 + 1) >> 2;
    const bucket = obtain(
      obtain(this.known, state, () => new Map<number, Configuration[]>()),
      hash,
      () => [],
    );
    const known = bucket.find((other) => isSame(other.store, store));
    return known ?? bucket[bucket.push({ state, store }) - 1];
  }
}

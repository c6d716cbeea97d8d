// Abstract values. A leaf is one constant or all of its kind; a pair, a vector or a record holds addresses.
import type { Cell } from '../../analysis/flow/engine/fixpoint.js';
import type { Member, SetOf } from '../../analysis/flow/engine/sets.js';
import { Char, type Datum, Opaque, Pair, Procedure, Str } from '../data/datum.js';

/** The bits of a value's `mask`. */
export const KINDS = {
  number: 1,
  false: 2,
  true: 4,
  string: 8,
  symbol: 16,
  char: 32,
  null: 64,
  pair: 128,
  vector: 256,
  procedure: 512,
  void: 1024,
  eof: 2048,
  port: 4096,
  record: 8192,
} as const;
export type Kind = keyof typeof KINDS;

export interface Address extends Cell<Values> {
  readonly id: number;
}

/** The unknown datum that `read` gives has the bit of each kind of datum, and all three addresses. */
export interface Value extends Member {
  readonly kind: Kind | 'any' | 'frame';
  /** Of a constant number, string, symbol or character. */
  readonly constant?: Datum;
  readonly car?: Address;
  readonly cdr?: Address;
  readonly elements?: Address;
  readonly fields?: Address;
}

export type Values = SetOf<Value>;

export function may(values: Values, kind: Kind): boolean {
  return (values.mask & KINDS[kind]) !== 0;
}

export function mayNot(values: Values, kind: Kind): boolean {
  return (values.mask & ~KINDS[kind]) !== 0;
}

export function kindOf(datum: Datum): Kind {
  if (typeof datum === 'boolean') return datum ? 'true' : 'false';
  if (typeof datum === 'symbol') return 'symbol';
  if (datum === null) return 'null';
  if (datum instanceof Pair) return 'pair';
  if (datum instanceof Str) return 'string';
  if (datum instanceof Char) return 'char';
  if (datum instanceof Procedure) return 'procedure';
  if (datum instanceof Opaque) return datum.name;
  return Array.isArray(datum) ? 'vector' : 'number';
}

/** What an abstract primitive works with. Whether a read sees a write of the same call is not defined. */
export interface Heap {
  readonly none: Values;
  /** Every value of these kinds. `any` is every datum that can be read. */
  all(...kinds: (Exclude<Kind, 'pair' | 'vector' | 'record' | 'procedure'> | 'any')[]): Values;
  union(a: Values, b: Values): Values;
  of(values: readonly Value[]): Values;
  read(address: Address): Values;
  /** Adds to what the address holds. */
  write(address: Address, values: Values): void;
  /** The one abstract pair that stands for all that this call makes. */
  pair(): Required<Pick<Value, 'car' | 'cdr'>> & Value;
  vector(): Required<Pick<Value, 'elements'>> & Value;
  record(): Required<Pick<Value, 'fields'>> & Value;
}

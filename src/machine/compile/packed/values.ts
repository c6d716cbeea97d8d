// Packed terms, in which a long run keeps its state. A node is one small object, and an integer a number while it fits one.
import { weighed } from '../../../term/limits.js';
import { integer } from '../../../term/map.js';
import type { Position } from '../../../term/position.js';
import type { Constant } from '../../../term/term.js';
import type { Heap } from './heap.js';
import type { Row } from './rows.js';

/** Its fields are `f0`, `f1` and so on. The low bits of its `tag` are its match type, and the others its constructor's number. */
export interface PackedNode {
  readonly tag: number;
  readonly at: Position | undefined;
  readonly [field: `f${number}`]: Packed;
}

export const TAG_BITS = 3;

/** A `bigint` is never a safe integer, so equal integers are identical. */
export type Int = number | bigint;
export type Leaf = Int | boolean | string | symbol;
export type Packed = Leaf | PackedNode | Row | Heap;

const MAX_INTERNED = 64;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function packLeaf(leaf: Constant): Leaf {
  return typeof leaf === 'bigint' && leaf <= SAFE && leaf >= -SAFE ? Number(leaf) : weighed(leaf);
}

export function unpackLeaf(leaf: Leaf): Constant {
  return typeof leaf !== 'number' ? leaf : leaf >= 0 ? integer(leaf) : BigInt(leaf);
}

/** The engine keeps one copy of each property's name, and tells two such strings apart without reading them. */
export function interned(leaf: Leaf): Leaf {
  return typeof leaf === 'string' && leaf.length <= MAX_INTERNED ? Object.keys({ [leaf]: true })[0] : leaf;
}

// Packed persistent maps. A small one is an array of its values, after a shape that maps with the same keys share.
import { compare } from '../../../term/compare.js';
import { TermMap } from '../../../term/map.js';
import type { Sort } from '../../../term/sort.js';
import type { Term } from '../../../term/term.js';
import { type Leaf, type Packed, interned, packLeaf, unpackLeaf } from './values.js';

/** Up to this many keys, a search through them beats a hash table. For names it always does. */
const FEW = 8;
/** Copying a longer row costs more than the path of a trie. */
const LONGEST = 32;
/** A run that makes ever new keys must not fill the memory with shapes that it no longer uses. */
const MAX_SHAPES = 100_000;

const NO_NAME = Symbol();

export class Shape {
  readonly places: ReadonlyMap<Leaf, number> | undefined;
  private longer: Map<Leaf, Shape> | undefined = undefined;
  /** The one of those that was asked for last, and its new key. */
  private last: Shape | undefined = undefined;
  private lastKey: Leaf | undefined = undefined;
  /** The same if it is a name. A test that has seen only names is much the quicker. */
  private lastName: symbol = NO_NAME;

  constructor(
    readonly sort: Sort,
    /** The shapes that are kept for its sort. */
    private readonly kept: { count: number } = { count: 0 },
    readonly keys: readonly Leaf[] = [],
    /** Its rows have one trie in place of their values. */
    readonly isTrie = false,
  ) {
    this.places =
      keys.length > FEW && sort.parameters[0].kind !== 'Name' ? new Map(keys.map((key, i) => [key, i + 1])) : undefined;
  }

  with(key: Leaf): Shape {
    if (typeof key === 'symbol' ? key === this.lastName : key === this.lastKey) return this.last as Shape;
    let shape = this.longer?.get(key);
    if (shape) {
      this.lastKey = key;
      this.lastName = typeof key === 'symbol' ? key : NO_NAME;
      return (this.last = shape);
    }
    const isTrie = this.keys.length === LONGEST;
    shape = new Shape(this.sort, this.kept, isTrie ? [] : [...this.keys, interned(key)], isTrie);
    if (this.kept.count++ < MAX_SHAPES) (this.longer ??= new Map()).set(key, shape);
    return shape;
  }
}

export type Row = readonly [Shape, ...Packed[]];

/** A trie never looks at its values, so it can hold packed ones. */
const trieOf = (row: Row): TermMap => row[1] as unknown as TermMap;
const asRow = (shape: Shape, trie: TermMap): Row => [shape, trie as unknown as Packed];

/** `row` with `shape`, and `last` at its end if that is given. Short ones are written out, since a literal is several times as fast as `slice`. */
function copyOf(row: Row, shape: Shape, last?: Packed): [Shape, ...Packed[]] {
  const end = last as Packed;
  switch (last === undefined ? -row.length : row.length) {
    case -2:
      return [shape, row[1]];
    case -3:
      return [shape, row[1], row[2]];
    case -4:
      return [shape, row[1], row[2], row[3]];
    case 1:
      return [shape, end];
    case 2:
      return [shape, row[1], end];
    case 3:
      return [shape, row[1], row[2], end];
  }
  const copy = (last === undefined ? row.slice() : row.toSpliced(row.length, 0, end)) as [Shape, ...Packed[]];
  copy[0] = shape;
  return copy;
}

/** The place of `key` in the rows of a shape, or 0. Names have a loop of their own, which compares no characters. */
function placeOf({ keys, places }: Shape, key: Leaf): number {
  if (places) return places.get(key) ?? 0;
  if (typeof key === 'symbol') {
    for (let i = 0; i < keys.length; i++) if (keys[i] === key) return i + 1;
  } else for (let i = 0; i < keys.length; i++) if (keys[i] === key) return i + 1;
  return 0;
}

export function get(row: Row, key: Leaf): Packed | undefined {
  const place = placeOf(row[0], key);
  if (place > 0) return row[place] as Packed;
  return row[0].isTrie ? (trieOf(row).get(unpackLeaf(key)) as Packed | undefined) : undefined;
}

export function set(row: Row, key: Leaf, value: Packed): Row {
  const place = placeOf(row[0], key);
  if (place === 0)
    return row[0].isTrie || row.length > LONGEST ? setInTrie(row, key, value) : copyOf(row, row[0].with(key), value);
  const copy = copyOf(row, row[0]);
  copy[place] = value;
  return copy;
}

function setInTrie(row: Row, key: Leaf, value: Packed): Row {
  const shape = row[0];
  const entries = (): [Term, Term][] => entriesOf(row).map(([own, held]) => [unpackLeaf(own), held as Term]);
  const trie = shape.isTrie ? trieOf(row) : TermMap.of(shape.sort, entries());
  return asRow(shape.isTrie ? shape : shape.with(key), trie.set(unpackLeaf(key), value as Term));
}

export function remove(row: Row, key: Leaf, empty: Row): Row {
  if (row[0].isTrie) return asRow(row[0], trieOf(row).remove(unpackLeaf(key)));
  return row[0].keys.reduce<Row>((rest, own, i) => (own === key ? rest : set(rest, own, row[i + 1] as Packed)), empty);
}

/** In the order of their keys. */
export function entriesOf(row: Row): [Leaf, Packed][] {
  if (row[0].isTrie)
    return trieOf(row)
      .entries()
      .map(([key, value]) => [packLeaf(key as string), value as Packed]);
  const entries = row[0].keys.map((key, i): [Leaf, Packed] => [key, row[i + 1] as Packed]);
  return entries.sort(([a], [b]) => compare(unpackLeaf(a), unpackLeaf(b)));
}

export function largestKey(row: Row): Leaf | undefined {
  const { isTrie, keys } = row[0];
  if (!isTrie) return keys.length > 0 ? keys.reduce((a, b) => ((a as number) > (b as number) ? a : b)) : undefined;
  const key = trieOf(row).largestKey() as bigint | undefined;
  return key === undefined ? undefined : packLeaf(key);
}

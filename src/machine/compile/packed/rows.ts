// Packed persistent maps. A small one is an array of its values, after a shape that maps with the same keys share.
import { compare } from '../../../term/compare.js';
import { TermMap } from '../../../term/map.js';
import type { Sort } from '../../../term/sort.js';
import type { Term } from '../../../term/term.js';
import { type Leaf, type Packed, packLeaf, unpackLeaf } from './values.js';

/** Up to this many keys, a search through them beats a hash table. */
const FEW = 8;
/** Copying a longer row costs more than the path of a trie. */
const LONGEST = 32;
/** A run that makes ever new keys must not fill the memory with shapes that it no longer uses. */
const MAX_SHAPES = 100_000;

export class Shape {
  readonly places: ReadonlyMap<Leaf, number> | undefined;
  private longer: Map<Leaf, Shape> | undefined = undefined;
  /** The one of those that was asked for last, and its new key. */
  private last: Shape | undefined = undefined;
  private lastKey: Leaf | undefined = undefined;

  constructor(
    readonly sort: Sort,
    /** The shapes that are kept for its sort. */
    private readonly kept: { count: number } = { count: 0 },
    readonly keys: readonly Leaf[] = [],
    /** Its rows have one trie in place of their values. */
    readonly isTrie = false,
  ) {
    this.places = keys.length > FEW ? new Map(keys.map((key, i) => [key, i + 1])) : undefined;
  }

  with(key: Leaf): Shape {
    if (key === this.lastKey) return this.last as Shape;
    let shape = this.longer?.get(key);
    if (shape) {
      this.lastKey = key;
      return (this.last = shape);
    }
    const isTrie = this.keys.length === LONGEST;
    shape = new Shape(this.sort, this.kept, isTrie ? [] : [...this.keys, key], isTrie);
    if (this.kept.count++ < MAX_SHAPES) (this.longer ??= new Map()).set(key, shape);
    return shape;
  }
}

export type Row = readonly [Shape, ...Packed[]];

/** A trie never looks at its values, so it can hold packed ones. */
const trieOf = (row: Row): TermMap => row[1] as unknown as TermMap;
const asRow = (shape: Shape, trie: TermMap): Row => rowOf(shape, [trie as unknown as Packed]);

/** All rows are made alike, so that the code which reads them meets one kind of array. */
export function rowOf(shape: Shape, values: readonly Packed[]): Row {
  const row = new Array<unknown>(values.length + 1);
  row[0] = shape;
  for (let i = 0; i < values.length; i++) row[i + 1] = values[i];
  return row as unknown as Row;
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
  const { length } = row;
  if (place === 0 && (row[0].isTrie || length > LONGEST)) return setInTrie(row, key, value);
  const copy = new Array<unknown>(place > 0 ? length : length + 1);
  for (let i = 0; i < length; i++) copy[i] = row[i];
  if (place === 0) copy[0] = row[0].with(key);
  copy[place || length] = value;
  return copy as unknown as Row;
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

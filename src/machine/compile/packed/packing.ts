// From terms to packed terms and back.
import { Numbering } from '../../../term/intern.js';
import { obtain, pairs } from '../../../term/collections.js';
import { checkMemory } from '../../../term/limits.js';
import { TermMap } from '../../../term/map.js';
import type { Position } from '../../../term/position.js';
import type { Constructor, Sort } from '../../../term/sort.js';
import { type Constant, type Node, type Term, isMap, node } from '../../../term/term.js';
import { childrenOf } from '../../../term/walk.js';
import { Heap } from './heap.js';
import { type Row, Shape, entriesOf, set } from './rows.js';
import {
  type Int,
  type Leaf,
  type Packed,
  type PackedNode,
  TAG_BITS,
  interned,
  packLeaf,
  unpackLeaf,
} from './values.js';

/** One `Map` holds only 2 ** 24 entries. */
const MOST_PER_TABLE = 2 ** 23;

/** Copies a structure from its leaves up, without recursion, and each shared part once. */
function copier<From, To>(
  leaf: (part: From) => To,
  partsOf: (whole: From) => readonly From[],
  combine: (whole: From, parts: To[]) => To,
): (root: From) => To {
  const tables = [new Map<From, To>()];
  const known = (part: From): To | undefined =>
    typeof part !== 'object' ? leaf(part) : tables.find((table) => table.has(part))?.get(part);
  return (root) => {
    for (const pending: { whole: From; parts?: readonly From[] }[] = [{ whole: root }]; pending.length > 0;) {
      const top = pending[pending.length - 1];
      checkMemory('the run');
      if (top.parts) {
        if (tables[0].size === MOST_PER_TABLE) tables.unshift(new Map());
        tables[0].set(top.whole, combine(top.whole, top.parts.map(known) as To[]));
      }
      if (known(top.whole) !== undefined) pending.pop();
      else for (const whole of (top.parts = partsOf(top.whole))) if (typeof whole === 'object') pending.push({ whole });
    }
    return known(root) as To;
  };
}

export const isPackedNode = (term: Packed): term is PackedNode => typeof term === 'object' && 'tag' in term;

/** In the order of their keys. */
export const packedEntries = (map: Row | Heap): [Leaf, Packed][] =>
  map instanceof Heap ? map.entries() : entriesOf(map);

type Maker = (tag: number, at: Position | undefined, fields: readonly Packed[]) => PackedNode;

/** The layout of one language's terms. */
export class Packing {
  private readonly constructors = new Numbering<Constructor>();
  private readonly empties = new Map<Sort, Row>();
  private readonly makers = new Map<number, Maker>();
  /** Nodes come in four sizes at most, since JavaScript engines read a field quickly from no more kinds of object than that. */
  private readonly widths: readonly number[];

  constructor(
    declared: readonly Constructor[],
    /** The sorts whose maps are heaps. */
    readonly heaps: ReadonlySet<Sort>,
    widest: number,
  ) {
    for (const ctor of declared) this.constructors.of(ctor);
    this.widths = [1, 2, 4, widest];
    // An engine that has seen only small integers in a field compiles for those, and must start again at the first object.
    for (const width of this.widths)
      for (const sample of [0, this]) this.makerFor(width)(0, sample as never, Array(width).fill(sample));
  }

  tagOf(ctor: Constructor): number {
    return (this.constructors.of(ctor) << TAG_BITS) | ctor.matchType;
  }

  constructorOf({ tag }: PackedNode): Constructor {
    return this.constructors.keys[tag >> TAG_BITS];
  }

  /** The code for a node. */
  literal(tag: string, at: string, fields: readonly string[]): string {
    const width = this.widths.find((each) => each >= fields.length) as number;
    return `{ tag: ${tag}, at: ${at}, ${Array.from({ length: width }, (_, i) => `f${i}: ${fields[i] ?? 0}`).join(', ')} }`;
  }

  node(ctor: Constructor, fields: readonly Packed[], at?: Position): PackedNode {
    return this.makerFor(fields.length)(this.tagOf(ctor), at, fields);
  }

  emptyRow(sort: Sort): Row {
    return obtain(this.empties, sort, (): Row => [new Shape(sort)]);
  }

  /** A node's fields, or a map's keys and values in turn. */
  partsOf(whole: Exclude<Packed, Leaf>): Packed[] {
    if (isPackedNode(whole)) return this.constructorOf(whole).fields.map((_, i) => whole[`f${i}`]);
    const parts: Packed[] = [];
    for (const [key, value] of packedEntries(whole)) parts.push(key, value);
    return parts;
  }

  /** What the terms that it is given share, their copies share too. */
  packer(): (term: Term) => Packed {
    return copier<Term, Packed>(
      (leaf) => interned(packLeaf(leaf as Constant)),
      childrenOf,
      (whole, parts) => {
        if (!isMap(whole)) return this.node((whole as Node).ctor, parts, (whole as Node).at);
        if (this.heaps.has(whole.sort)) return Heap.of(whole.sort, pairs(parts) as [Int, Packed][]);
        return pairs(parts).reduce((row, [key, value]) => set(row, key as Leaf, value), this.emptyRow(whole.sort));
      },
    );
  }

  unpacker(): (term: Packed) => Term {
    return copier<Packed, Term>(
      (leaf) => unpackLeaf(leaf as Leaf),
      (whole) => this.partsOf(whole as PackedNode),
      (whole, parts) => {
        if (isPackedNode(whole)) return node(this.constructorOf(whole), parts, whole.at);
        return TermMap.of(whole instanceof Heap ? whole.sort : (whole as Row)[0].sort, pairs(parts));
      },
    );
  }

  private makerFor(count: number): Maker {
    const fields = Array.from({ length: count }, (_, i) => `fields[${i}]`);
    return obtain(
      this.makers,
      count,
      () => new Function('tag', 'at', 'fields', `return ${this.literal('tag', 'at', fields)};`) as Maker,
    );
  }
}

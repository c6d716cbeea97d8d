// Immutable sets, each made once. So equal sets are identical, and a union that was taken before costs one look-up.

export interface Member {
  readonly id: number;
  /** Bits that say what it is. */
  readonly mask: number;
}

export interface SetOf<Item> {
  readonly id: number;
  /** In the order of their ids. */
  readonly items: readonly Item[];
  /** The bits of all its items. */
  readonly mask: number;
}

interface Known<Item> extends SetOf<Item> {
  unions?: Map<SetOf<Item>, SetOf<Item>>;
}

function merged<Item extends Member>(a: readonly Item[], b: readonly Item[]): Item[] {
  const items: Item[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) j++;
    else items.push(a[i].id < b[j].id ? a[i++] : b[j++]);
  }
  while (i < a.length) items.push(a[i++]);
  while (j < b.length) items.push(b[j++]);
  return items;
}

export class Sets<Item extends Member> {
  private readonly byHash = new Map<number, SetOf<Item>[]>();
  private readonly singletons: SetOf<Item>[] = [];
  private count = 0;
  readonly none = this.intern([]);

  /** `reduce` may drop the items of a union that others stand for. It must keep them in order. */
  constructor(private readonly reduce: (items: Item[]) => Item[] = (items) => items) {}

  one(item: Item): SetOf<Item> {
    return (this.singletons[item.id] ??= this.intern([item]));
  }

  of(items: Iterable<Item>): SetOf<Item> {
    return this.intern(this.reduce([...new Set(items)].sort((a, b) => a.id - b.id)));
  }

  union(a: Known<Item>, b: SetOf<Item>): SetOf<Item> {
    if (a === b || b === this.none) return a;
    if (a === this.none) return b;
    let union = a.unions?.get(b);
    if (!union) (a.unions ??= new Map()).set(b, (union = this.intern(this.reduce(merged(a.items, b.items)))));
    return union;
  }

  unionOf(sets: Iterable<SetOf<Item>>): SetOf<Item> {
    let union = this.none;
    for (const set of sets) union = this.union(union, set);
    return union;
  }

  private intern(items: readonly Item[]): SetOf<Item> {
    let [hash, mask] = [0, 0];
    for (const item of items) {
      hash = (Math.imul(hash, 16777619) + item.id + 1) & 0x3fffffff;
      mask |= item.mask;
    }
    const bucket = this.byHash.get(hash);
    const known = bucket?.find((set) => set.items.length === items.length && set.items.every((x, i) => x === items[i]));
    if (known) return known;
    const set = { id: this.count++, items, mask, unions: undefined };
    if (bucket) bucket.push(set);
    else this.byHash.set(hash, [set]);
    return set;
  }
}

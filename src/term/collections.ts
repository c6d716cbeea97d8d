// Helpers on maps and sets.

/** The entry for `key`, which is made if there is none. */
export function obtain<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = make()));
  return value as Value;
}

/** Groups `items` by `key`, keeping their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, key: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return groups;
}

/** `items`, two at a time. */
export function pairs<Item>(items: readonly Item[]): [Item, Item][] {
  return Array.from({ length: items.length / 2 }, (_, i) => [items[2 * i], items[2 * i + 1]]);
}

/** `roots`, and all that `next` leads to from them. */
export function reachable<Item>(roots: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const reached = new Set(roots);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** What `work` returns, with no pause on the way. */
export function finished<Result>(work: Iterator<unknown, Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

export function addTo<Key>(counts: Map<Key, number>, key: Key, more = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + more);
}

/** `fields` without those that are undefined, as JSON would have them. */
export function defined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

/** A table whose keys are sequences, which are looked up one item at a time (a discrimination tree). */
export class Discrimination<Value> {
  value: Value | undefined;
  /** The branch that was taken last, which is often the only one. */
  private item: unknown;
  private branch: Discrimination<Value> | undefined;
  private readonly branches = new Map<unknown, Discrimination<Value>>();

  after(item: unknown): Discrimination<Value> {
    if (this.branch && item === this.item) return this.branch;
    this.item = item;
    return (this.branch = obtain(this.branches, item, () => new Discrimination<Value>()));
  }
}

import { obtain } from '../term/collections.js';
import { allEqual } from '../term/compare.js';
import { digest } from '../term/hash.js';
import type { Term } from '../term/term.js';
import { spendOnNodes } from './effort.js';

/** A map whose keys are rows of terms, as `asTerms` gives them. */
export class Variants<Entry> {
  private readonly byHash = new Map<number, { key: readonly Term[]; entry: Entry }[]>();

  /** The entry for `key`, which is made if there is none. */
  obtain(key: readonly Term[], make: () => Entry): Entry {
    // A run changes the maps of its state in place, so their hashes are not kept.
    const { hash, weight } = digest(key, Infinity, false);
    spendOnNodes(weight);
    const alike = obtain(this.byHash, hash, () => []);
    const found = alike.find((each) => allEqual(each.key, key)) ?? alike[alike.push({ key, entry: make() }) - 1];
    return found.entry;
  }

  /** Whether `key` is new. */
  add(key: readonly Term[], entry: Entry): boolean {
    let isNew = false;
    this.obtain(key, () => ((isNew = true), entry));
    return isNew;
  }
}

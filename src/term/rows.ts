// Rows of integers, each kept once and known by its number. They live outside JavaScript's heap, at four bytes a cell.
import { LimitError } from './errors.js';

const MAX_CELLS = 2 ** 28;

/** An array of integers that grows at its end. */
export class Integers {
  cells = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.cells.length) {
      if (this.length === MAX_CELLS) throw new LimitError('the states passed the limit of 1 GB in one table');
      const larger = new Int32Array(2 * this.length);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[this.length++] = value;
  }
}

function hashOf(cells: ArrayLike<number>, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ cells[i] ^ (hash >>> 15), 0x9e3779b1) + 1;
  return hash ^ (hash >>> 16);
}

/** Looking a row up mostly waits for memory, so all that it needs stands in two places. */
export class Rows {
  /** For each row its number, its length and its cells. */
  private readonly contents = new Integers();
  /** Where the cells of each row start. */
  private readonly starts = new Integers();
  /** A hash table with linear probing, of pairs: a hash, and where the cells start. */
  private slots = new Int32Array(64);

  get size(): number {
    return this.starts.length;
  }

  lengthOf(row: number): number {
    return this.contents.cells[this.starts.cells[row] - 1];
  }

  cell(row: number, index: number): number {
    return this.contents.cells[this.starts.cells[row] + index];
  }

  /** The number of the row `cells[start..end]`. A new one is added, unless there are `most` already: then it is -1. */
  numberOf(cells: readonly number[], start: number, end: number, most = Infinity): number {
    const { slots, contents } = this;
    const hash = hashOf(cells, start, end);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const at = slots[slot + 1];
      const stored = contents.cells;
      if (slots[slot] !== hash || stored[at - 1] !== end - start) continue;
      let i = start;
      while (i < end && stored[at - start + i] === cells[i]) i++;
      if (i === end) return stored[at - 2];
    }
    const { size } = this;
    if (size >= most) return -1;
    contents.push(size);
    contents.push(end - start);
    const at = contents.length;
    for (let i = start; i < end; i++) contents.push(cells[i]);
    this.starts.push(at);
    slots[slot] = hash;
    slots[slot + 1] = at;
    if (4 * size > slots.length) this.grow();
    return size;
  }

  private grow(): void {
    const [old, slots] = [this.slots, new Int32Array(2 * this.slots.length)];
    const mask = slots.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = old[i] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}

import type fc from 'fast-check';
import seedrandom from 'seedrandom';

/** fast-check's seed for one case. It depends on these three alone, so not on what ran before it. */
export function caseSeed(seed: string, stream: string, index: number): number {
  return seedrandom(JSON.stringify([seed, stream, index])).int32();
}

/** Random choices, on top of a source of integers. */
export class Random {
  constructor(readonly between: (min: number, max: number) => number) {}

  static from(random: fc.Random): Random {
    return new Random((min, max) => random.nextInt(min, max));
  }

  /** Choices that depend on `salt` alone. */
  static salted(salt: number): Random {
    const next = seedrandom.alea(String(salt));
    return new Random((min, max) => min + Math.floor(next() * (max - min + 1)));
  }

  chance(probability: number): boolean {
    return this.between(0, 999) < probability * 1000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }

  /** Splits `total` into `parts` random shares. */
  shares(total: number, parts: number): number[] {
    const cuts = Array.from({ length: parts - 1 }, () => this.between(0, total)).sort((a, b) => a - b);
    return parts === 0 ? [] : [...cuts, total].map((cut, i) => cut - (cuts[i - 1] ?? 0));
  }
}

// A histogram is a list that says how many things have the measure 0, how many 1, and so on.

export function totalOf(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

export function medianOf(counts: readonly number[]): number {
  const half = Math.floor(totalOf(counts) / 2);
  let below = 0;
  return Math.max(
    0,
    counts.findIndex((count) => (below += count) > half),
  );
}

export function addCounts(a: readonly number[], b: readonly number[]): number[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) + (b[i] ?? 0));
}

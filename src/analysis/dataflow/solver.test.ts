import { expect, test } from 'vitest';
import { solve } from './solver.js';

const MOST = { join: (a, b) => (a.n >= b.n ? a : b) };
const network = (...nexts) => nexts.map((next, rank) => ({ rank, next }));
const numbers = (facts) => facts.map((fact) => fact?.n);

test('paths are joined, and what nothing reaches has no fact', () => {
  const { before } = solve(network([1, 2], [3], [3], [], [3]), MOST, { n: 0 }, (node, { n }) => ({ n: n + node }));
  expect(numbers(before)).toEqual([0, 0, 0, 2, undefined]);
});

test('a loop goes on to its fixed point, whatever the ranks', () => {
  for (const rank of [(i) => i, (i) => -i, () => 0]) {
    const loop = [[1], [2, 3], [1], []].map((next, i) => ({ next, rank: rank(i) }));
    const { before } = solve(loop, MOST, { n: 0 }, (node, { n }) => ({ n: node === 2 ? Math.min(n + 1, 9) : n }));
    expect(numbers(before)).toEqual([0, 9, 9, 9]);
  }
});

test('widening ends a chain that would rise for ever', () => {
  const lattice = { ...MOST, widen: () => ({ n: Infinity }) };
  const { before } = solve(network([1], [1, 2], []), lattice, { n: 0 }, (_, { n }) => ({ n: n + 1 }));
  expect(numbers(before)).toEqual([0, Infinity, Infinity]);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare, equal } from './compare.js';
import { TermMap } from './map.js';
import { build, match } from './match.js';
import { printTerm } from './print.js';
import { ANY, NON_VALUE, SIGNAL, VALUE, builtInConstructor, makeSort, mapSort } from './sort.js';
import { name, node, variable } from './term.js';
import { substitute, unify } from './unify.js';

const INT = makeSort('Int', 'Int');
const EXP = makeSort('declared', 'Exp');
const TABLE = mapSort(INT, INT);
const [NUM, BOX] = ['Num', 'Box'].map((text) => builtInConstructor('declared', text, EXP));
const ADD = { ...builtInConstructor('declared', 'Add', EXP), matchType: NON_VALUE };
const num = (n) => node(NUM, [n]);
const add = (a, b) => node(ADD, [a, b]);
const [x, y, z] = ['x', 'y', 'z'].map((text) => variable(text, EXP, ANY));
const [v, e] = [variable('v', EXP, VALUE), variable('e', EXP, NON_VALUE)];

const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 500 });
const small = fc.bigInt(0n, 2n);
const trees = (leaf) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(tie('tree'), tie('tree')).map(([a, b]) => add(a, b)),
    ),
  })).tree;
const boxes = fc.array(fc.tuple(small, small), { maxLength: 2 }).map((pairs) => node(BOX, [TermMap.of(TABLE, pairs)]));
const ground = trees(fc.oneof(small.map(num), boxes));
const patterns = trees(fc.oneof(small.map(num), fc.constantFrom(x, y, z, v, e)));

describe('compare', () => {
  test('is a total order whose ties are the terms that print alike', () => {
    holds(ground, ground, ground, (a, b, c) => {
      expect(Math.sign(compare(a, b)) + Math.sign(compare(b, a))).toBe(0);
      expect(equal(a, b)).toBe(printTerm(a) === printTerm(b));
      const [low, , high] = [a, b, c].sort(compare);
      expect(compare(low, high)).toBeLessThanOrEqual(0);
    });
  });

  test.each([
    [-10n, 2n],
    [false, true],
    ['a', 'ab'],
    ['\uffff', '😀'],
    [name('a'), name('b')],
  ])('puts %s before %s', (a, b) => expect([compare(a, b) < 0, compare(b, a) > 0]).toEqual([true, true]));
});

describe('maps', () => {
  test('setting an existing key overwrites it, in the new map only', () => {
    const before = TermMap.of(TABLE, [[num(1n), 1n]]);
    expect(printTerm(before.set(num(1n), 2n))).toBe('{Num(1): 2}');
    expect(printTerm(before)).toBe('{Num(1): 1}');
  });

  test('agree with a mutable map, and every earlier version stays as it was', () => {
    holds(fc.array(fc.tuple(fc.bigInt(-50n, 50n), fc.option(small)), { size: 'medium' }), (changes) => {
      const model = new Map();
      let map = TermMap.of(TABLE);
      const versions = changes.map(([key, value]) => {
        if (value === null) model.delete(key);
        else model.set(key, value);
        map = value === null ? map.remove(key) : map.set(key, value);
        return [map, [...model].sort(([a], [b]) => Number(a - b))];
      });
      return versions.every(([version, entries]) => version.entries().join(' ') === entries.join(' '));
    });
  });
});

describe('match and unify', () => {
  test('a match rebuilds the term, and succeeds exactly when unification does', () => {
    holds(patterns, ground, (pattern, term) => {
      const bindings = new Map();
      const matched = match(pattern, term, bindings);
      expect(unify([pattern], [term]) !== undefined).toBe(matched);
      return !matched || equal(build(pattern, bindings), term);
    });
  });

  test('a unifier makes both sides equal, whichever comes first', () => {
    holds(patterns, patterns, (a, b) => {
      const unifier = unify([a], [b]);
      expect(unify([b], [a]) === undefined).toBe(unifier === undefined);
      return !unifier || equal(substitute(a, unifier), substitute(b, unifier));
    });
  });

  test('unification respects match types and refuses a cycle', () => {
    expect(unify([v], [e])).toBeUndefined();
    expect(unify([v], [add(x, y)])).toBeUndefined();
    expect(unify([x], [add(x, y)])).toBeUndefined();
    const [a, b] = [variable('a', EXP, VALUE | SIGNAL), variable('b', EXP, VALUE | NON_VALUE)];
    expect(substitute(a, unify([a], [b])).matchType).toBe(VALUE);
  });
});

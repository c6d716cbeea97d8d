// Theorems 6.1 and C.7: if all graph patterns of a language are finite, so is the interpreted graph of every program.
import { describe, expect, test } from 'vitest';
import { node, star } from '../src/term/term.js';
import { abstractionOf, is, thenReplacing, withAbstraction } from './support/faults.js';
import { bundled, expectCaught, expectHolds, subjectAt } from './support/subjects.js';

const imp = bundled('imp');

test('the graphs of imp are finite', () => expectHolds(imp, 'termination'));

describe('termination catches', () => {
  const ticks = subjectAt('properties/planted/ticks.sos');
  const keeping = (index) => (store) => abstractionOf(ticks).store(store).with(index, store[index]);

  test('a state that grows, though every pattern is finite', () => {
    const planted = withAbstraction(ticks, { store: keeping(0) });
    expect([...planted.views[0].patterns.values()].filter(({ growth }) => growth)).toEqual([]);
    expect(expectCaught(planted, 'termination', /Later\(/).program).toBe('While(Flag(false), Tick)');
  });

  test('a counter that is computed exactly', () => {
    const beta = (call, [a, b]) => [typeof a === 'bigint' ? a + b : star(call.sort)];
    expect(expectCaught(withAbstraction(ticks, { store: keeping(1), beta }), 'termination', /count: \d/).program).toBe(
      'While(Flag(false), Count)',
    );
  });

  test('a rebuilt loop that gets a new position', () => {
    const moved = (term) => (is(term, 'While') && term.at ? node(term.ctor, term.args, { ...term.at }) : undefined);
    expect(expectCaught(thenReplacing(imp, moved), 'termination', /nodes that its patterns allow/).program).toMatch(
      /^While/,
    );
  });
});

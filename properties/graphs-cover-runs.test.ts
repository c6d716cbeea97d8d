// Theorem 5.6, on abstract transitions: every run of a program is a path in the graph that an abstraction gives it.
import { describe, test } from 'vitest';
import { rewrite } from '../src/abstract/rewrite.js';
import { NON_VALUE, VALUE } from '../src/term/sort.js';
import { isStar, star } from '../src/term/term.js';
import { is, testWrongOrders, thenReplacing, withAbstraction } from './support/faults.js';
import { bundled, expectCaught, expectHolds } from './support/subjects.js';

const [imp, lambda] = ['imp', 'lambda'].map(bundled);

test('the runs of imp are paths in its interpreted graphs', () => expectHolds(imp, 'abstract-transition'));

describe('abstract-transition catches', () => {
  test('an abstraction that takes a signal for a value', () => {
    const planted = thenReplacing(lambda, (term) =>
      is(term, 'Thrown') ? star(lambda.language.program, VALUE) : undefined,
    );
    expectCaught(planted, 'abstract-transition', /does not only move up/);
  });

  test('an abstraction that forgets more each time', () => {
    const peels = (term) => (is(term, 'Add') && term.args.every(isStar) ? star(term.ctor.sort, NON_VALUE) : undefined);
    expectCaught(thenReplacing(imp, peels), 'abstract-transition', /is not (idempotent|monotone)/);
  });

  test('an abstraction that is not monotone', () => {
    const hidesKnown = (term) =>
      is(term, 'Var') && !isStar(term.args[0]) ? star(term.ctor.sort, NON_VALUE) : undefined;
    expectCaught(thenReplacing(imp, hidesKnown), 'abstract-transition', /is not monotone/);
  });

  test('a graph that lacks a branch', () => {
    const oneWay = (rule, ...rest) => (rule.name.endsWith('+if-false') ? [] : rewrite(rule, ...rest));
    expectCaught(withAbstraction(imp, {}, oneWay), 'abstract-transition', /leaves its interpreted graph/);
  });

  test('a skipped call that cannot raise', () => {
    const planted = withAbstraction(lambda, {});
    planted.views[0].transitions.results = (sort) => [star(sort, VALUE)];
    expectCaught(planted, 'abstract-transition', /no way to: +Thrown/);
  });
});

testWrongOrders(imp, 'abstract-transition');

// The lifting lemmas 5.2, 5.3 and C.2: if a state takes a step, any abstract state that covers it takes a step that
// covers the result.
import { describe, test } from 'vitest';
import { matchAbstract } from '../src/abstract/matching.js';
import { rewriterWith } from '../src/abstract/rewrite.js';
import { SUBST } from '../src/core/builtins.js';
import { isNode, isStar, isVariable, star } from '../src/term/term.js';
import { testWrongOrders, withAbstraction } from './support/faults.js';
import { bundled, expectCaught, expectHolds } from './support/subjects.js';

const [imp, lambda] = ['imp', 'lambda'].map(bundled);

test('abstract rewriting covers the steps of imp', () => expectHolds(imp, 'lifting'));

describe('lifting catches', () => {
  const matching = (subject, refuses) => ({
    ...subject,
    rewriter: rewriterWith(
      (pattern, term, witness) => !refuses(pattern, term) && matchAbstract(pattern, term, witness),
    ),
  });

  test('a star that fails to match a constructor', () => {
    expectCaught(
      matching(imp, (pattern, term) => isStar(term) && isNode(pattern)),
      'lifting',
      /above it: .*⋆.*\n.*nothing/,
    );
  });

  test('a variable that narrowing fails to take apart', () => {
    expectCaught(
      matching(imp, (pattern, term) => isVariable(term) && isNode(pattern)),
      'lifting',
      /^narrowing/,
    );
  });

  test('a function whose abstraction is a constant', () => {
    const beta = (call) => [call.sort.kind === 'Bool' ? true : star(call.sort)];
    expectCaught(withAbstraction(imp, { beta }), 'lifting', /by rule .*less misses a step/);
  });

  test('an abstract substitution that does nothing', () => {
    const beta = (call, args) => [call.callee === SUBST ? args[0] : star(call.sort)];
    expectCaught(withAbstraction(lambda, { beta }), 'lifting', /misses a step/);
  });

  test('a function whose abstraction is sound, but not monotone', () => {
    const finer = (call, args) =>
      call.callee.name === 'less' && args.some(isStar) ? [true, false] : [star(call.sort)];
    expectCaught(withAbstraction(imp, { beta: finer }), 'lifting', /^coarser rewriting/);
  });
});

testWrongOrders(imp, 'lifting');

// Definition 3.2 and Lemma A.3: each step up of the phased machine, on a term that is neither a value nor stuck, can be
// undone by steps down. The abstract machine may therefore leave both out.
import { describe, expect, test } from 'vitest';
import { deriveMachines } from '../src/machine/machines.js';
import { node, withArgs } from '../src/term/term.js';
import { keepsInnerState, leadingTo, withPam } from './support/faults.js';
import { bundled, expectCaught, expectHolds } from './support/subjects.js';

const [imp, closures] = ['imp', 'closures'].map(bundled);

const swapsOperands = (rule) => leadingTo(rule, { term: withArgs(rule.to.term, rule.to.term.args.toReversed()) });

test('the up-rules of imp are invertible', () => expectHolds(imp, 'invertibility'));

describe('invertibility catches', () => {
  test.each([
    ['an up-rule that swaps its operands', imp, 'add-left.up', swapsOperands, /`add-left`.*not invertible/],
    [
      'an up-rule that keeps the inner state',
      closures,
      'within-step.up',
      keepsInnerState,
      /`within-step`.*not invertible/,
    ],
    [
      'an up-rule that turns down',
      imp,
      'seq-step.up',
      (rule) => ({ ...rule, toPhase: 'down' }),
      /`seq-step`.*goes on after/,
    ],
    [
      'an up-rule that takes only one kind of result',
      imp,
      'write-step.up',
      (rule) => {
        const zero = node(imp.language.constructors.get('Num'), [0n]);
        return { ...leadingTo(rule, { term: withArgs(rule.to.term, [zero]) }), from: { ...rule.from, term: zero } };
      },
      /`write-step`.*only some results/,
    ],
  ])('%s', (_, subject, rule, change, explanation) => {
    const planted = withPam(subject, rule, change);
    expectCaught(planted, 'invertibility', explanation);
    // The symbolic search sees it as well, with no program.
    expect(
      deriveMachines(subject.language, planted.machines.pam.rules).refusals.map(({ rule }) => `${rule.name}.up`),
    ).toEqual([rule]);
  });
});

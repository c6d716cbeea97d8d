// Theorems 4.1 and A.1: the SOS takes a step exactly when the phased abstract machine (PAM) has a path from ↓ to ↑
// between the same two configurations, on any stack.
import { describe, expect, test } from 'vitest';
import { name, withArgs } from '../src/term/term.js';
import { keepsInnerState, leadingTo, withPam } from './support/faults.js';
import { bundled, expectCaught, expectHolds, resultOf } from './support/subjects.js';

const [imp, lambda, closures] = ['imp', 'lambda', 'closures'].map(bundled);

const forgetsName = (rule) =>
  leadingTo(rule, { stack: withArgs(rule.to.stack, rule.to.stack.args.with(1, name('x'))) });

test('the SOS and the PAM of imp take the same steps', () => expectHolds(imp, 'sos-pam'));

describe('sos-pam catches', () => {
  test('a frame that forgets a variable', () => {
    expectCaught(withPam(imp, 'assign-step.down', forgetsName), 'sos-pam', /SOS takes a step that the PAM does not/);
  });

  test('a side condition that is dropped', () => {
    const planted = withPam(lambda, 'if-other', (rule) => ({ ...rule, conditions: [] }));
    expect(expectCaught(planted, 'sos-pam', /PAM takes a step that the SOS does not/).rules).toEqual(['if-other']);
  });

  test('a return that does not restore the state', () => {
    expectCaught(withPam(closures, 'within-step.up', keepsInnerState), 'sos-pam', /SOS takes a step/);
  });

  test('a signal that is not passed on', () => {
    expectCaught(
      withPam(lambda, 'sub-left.signal', () => undefined),
      'sos-pam',
      /PAM: +stuck/,
    );
  });

  test('a rule that works on the empty stack only', () => {
    const { stack } = imp.machines.pam.rules.at(-1).from;
    const anchored = (rule) => ({ ...leadingTo(rule, { stack }), from: { ...rule.from, stack } });
    expectCaught(withPam(imp, 'while', anchored), 'sos-pam', /∘/);
  });
});

test('a derivation that throws fails the property, and does not end the check', () => {
  const broken = withPam(imp, 'seq', (rule) => ({ ...rule, conditions: [{ kind: 'condition' }] }));
  expect(resultOf(broken, 'sos-pam').counterexample).toMatchObject({
    program: 'Seq(Skip, Skip)',
    explanation: expect.stringMatching(/threw/),
  });
});

// Faults planted in the derivation of the machines, each caught by the property that speaks of it.
import { describe, expect, test } from 'vitest';
import { deriveFused, deriveUnfused, fusePair } from '../../src/machine/derive/fuse.js';
import { deriveMachines } from '../../src/machine/machines.js';
import { Pam } from '../../src/machine/run/pam.js';
import { RuleTable, assertBound } from '../../src/machine/rule.js';
import { inCall } from '../../src/machine/state.js';
import { name, node, withArgs } from '../../src/term/term.js';
import { altering, bundled, expectCaught, resultOf } from '../support/subjects.js';

const [imp, lambda, closures] = ['imp', 'lambda', 'closures'].map(bundled);

const withMachines = (subject, parts) => ({ ...subject, machines: { ...subject.machines, ...parts } });
const withPam = (subject, rule, change) =>
  withMachines(subject, { pam: new Pam(altering(subject.machines.pam.rules, rule, change)) });
const leadingTo = (rule, parts) => ({ ...rule, to: { ...rule.to, ...parts } });

const swapsOperands = (rule) => leadingTo(rule, { term: withArgs(rule.to.term, rule.to.term.args.toReversed()) });
const forgetsName = (rule) =>
  leadingTo(rule, { stack: withArgs(rule.to.stack, rule.to.stack.args.with(1, name('x'))) });
const keepsInnerState = (rule) => leadingTo(rule, { store: rule.from.store });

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

describe('pam-am catches', () => {
  const fusedWith = (subject, fuse) =>
    withMachines(subject, { am: new RuleTable(deriveFused(subject.machines.unfused.rules, fuse)) });
  const withAm = (subject, rule, change) =>
    withMachines(subject, { am: new RuleTable(altering(subject.machines.am.rules, rule, change)) });

  test('a fusion that drops a map pattern', () => {
    const unchecked = (rule) => ({ ...leadingTo(rule, { term: rule.from.term }), conditions: [] });
    expectCaught(withAm(closures, 'unbox-step.value+unbox', unchecked), 'pam-am', /fused machine parts/);
  });

  test('a fusion that drops a side condition', () => {
    const careless = (first, second) =>
      fusePair(first, { ...second, conditions: second.conditions.filter(({ kind }) => kind !== 'differ') });
    expectCaught(fusedWith(lambda, careless), 'pam-am', /fused machine parts/);
  });

  test('a fusion that drops a call made for its effect', () => {
    const silent = (first, second) =>
      fusePair(first, { ...second, conditions: second.conditions.filter(({ callee }) => callee?.name !== 'print') });
    expectCaught(fusedWith(imp, silent), 'pam-am', /printed "0"/);
  });

  test('up-rules that are not specialised to signals', () => {
    const unfused = new RuleTable(deriveUnfused(lambda.machines.pam.rules, false));
    expectCaught(withMachines(lambda, { unfused }), 'pam-am', /unfused machine: +stuck/);
  });

  test('a machine that is left unfused', () => {
    expectCaught(withMachines(imp, { am: imp.machines.unfused }), 'pam-am', /the fused machine/);
  });

  test('a machine that goes on where the SOS is stuck', () => {
    const zero = node(imp.language.constructors.get('Num'), [0n]);
    const lookUp = imp.machines.am.rules.find((rule) => rule.name === 'var');
    const am = new RuleTable([...imp.machines.am.rules, { ...leadingTo(lookUp, { term: zero }), conditions: [] }]);
    expectCaught(withMachines(imp, { am }), 'pam-am', /does not end as the SOS does/);
  });
});

test('a fused rule that loses the pattern which binds a variable is refused outright', () => {
  const unbox = closures.machines.am.rules.find((rule) => rule.name === 'unbox-step.value+unbox');
  expect(() => assertBound({ ...unbox, conditions: [] })).toThrow(/uses v without binding it/);
  expect(closures.machines.am.rules.filter(({ from, to }) => inCall(from) || inCall(to))).toEqual([]);
});

test('a derivation that throws fails the property, and does not end the check', () => {
  const broken = withPam(imp, 'seq', (rule) => ({ ...rule, conditions: [{ kind: 'call' }] }));
  expect(resultOf(broken, 'sos-pam').counterexample).toMatchObject({
    program: 'Seq(Skip, Skip)',
    explanation: expect.stringMatching(/threw/),
  });
});

// Theorems 4.5 to 4.7: the phased machine (PAM) and the abstract machine (AM), unfused or fused, make the same runs.
import { describe, expect, test } from 'vitest';
import { deriveFused, deriveUnfused, fusePair } from '../src/machine/derive/fuse.js';
import { RuleTable, assertBound } from '../src/machine/rule.js';
import { inCall } from '../src/machine/state.js';
import { node } from '../src/term/term.js';
import { leadingTo, withMachines } from './support/faults.js';
import { altering, bundled, expectCaught, expectHolds, resultOf, subjectFrom } from './support/subjects.js';

const [imp, lambda, closures] = ['imp', 'lambda', 'closures'].map(bundled);

test('the PAM and the AM of imp make the same runs', () => expectHolds(imp, 'pam-am'));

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
      fusePair(first, { ...second, conditions: second.conditions.filter(({ callee }) => callee.name !== 'differ') });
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

describe('pam-am catches a fusion that drops `!=` guards', () => {
  const careless = (first, second) =>
    fusePair(first, { ...second, conditions: second.conditions.filter(({ callee }) => callee.name !== 'differ') });
  const fused = (subject) =>
    withMachines(subject, { am: new RuleTable(deriveFused(subject.machines.unfused.rules, careless)) });

  test('where an earlier rule would be taken first', () => {
    expect(expectCaught(fused(lambda), 'pam-am', /fused machine parts/).rules).toContain('if-other');
  });

  test('in a state that is reached only after a choice', () => {
    const subject = subjectFrom(`
      language l
      syntax E ::= Flip | runtime Test(E) | runtime Zero | runtime value Num(Int)
      rule left
        Flip --> Num(1)
      rule right
        Flip --> Test(Zero)
      rule zero
        Zero --> Num(0)
      rule test-step
        e --> e'
        ---
        Test(e) --> Test(e')
      rule yes
        Test(Num(0)) --> Num(1)
      rule no
        n != 0
        ---
        Test(Num(n)) --> Num(2)
    `);
    expect(resultOf(subject, 'pam-am', 20).status).toBe('passed');
    expectCaught(fused(subject), 'pam-am', /fused machine takes a step that the PAM does not/);
  });
});

test('a fused rule that loses the pattern which binds a variable is refused outright', () => {
  const unbox = closures.machines.am.rules.find((rule) => rule.name === 'unbox-step.value+unbox');
  expect(() => assertBound({ ...unbox, conditions: [] })).toThrow(/uses v without binding it/);
  expect(closures.machines.am.rules.filter(({ from, to }) => inCall(from) || inCall(to))).toEqual([]);
});

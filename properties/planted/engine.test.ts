// Machines that reach a limit or take no step, and what the properties that run them make of that.
import { afterEach, describe, expect, test } from 'vitest';
import { opened } from '../../src/api/language.js';
import { checkSubject } from '../../src/check/runner/batch.js';
import { subjectOf } from '../../src/check/subject.js';
import { loadLanguage, setLimits } from '../../src/index.js';
import { machinesOf } from '../../src/machine/machines.js';
import { RuleTable, applyRule } from '../../src/machine/rule.js';
import { Sos } from '../../src/core/sos.js';
import { LimitError } from '../../src/term/errors.js';
import { limits } from '../../src/term/limits.js';
import { withMachines } from '../support/faults.js';
import { bundled, expectCaught, resultOf } from '../support/subjects.js';

const imp = bundled('imp');

afterEach(() => setLimits({}));

describe('a limit that only one machine reaches', () => {
  const amThat = (throws) =>
    withMachines(imp, {
      am: new RuleTable(imp.machines.am.rules, (rule, state) => {
        const next = applyRule(rule, state);
        if (next.length > 0 && rule.name.endsWith('if-false') && throws()) throw new LimitError('planted');
        return next;
      }),
    });

  test.each([
    ['pam-am', /only the fused machine reaches a limit/],
    ['compiled', /only the compiled AM reaches a limit/],
  ])('fails %s', (property, explanation) => {
    expectCaught(
      amThat(() => true),
      property,
      explanation,
    );
  });

  test('is undecided if a higher limit helps', () => {
    const { 'case-calls': usual } = limits;
    const result = resultOf(
      amThat(() => limits['case-calls'] === usual),
      'pam-am',
      100,
    );
    expect(result).toMatchObject({ limit: 'planted' });
    expect(result.counterexample).toBeUndefined();
    expect(result.undecided).toBeGreaterThan(0);
  });

  test('leaves undecided the properties that only follow that machine', () => {
    expect(
      resultOf(
        amThat(() => true),
        'lifting',
        100,
      ).undecided,
    ).toBeGreaterThan(0);
  });

  test('fails sos-pam if that is the SOS', () => {
    class Limited extends Sos {
      steps(...args) {
        const found = super.steps(...args);
        if (found[0]?.rules.at(-1).name === 'if-false') throw new LimitError('planted');
        return found;
      }
    }
    expectCaught(
      withMachines(imp, { sos: new Limited(imp.language.rules) }),
      'sos-pam',
      /only the SOS reaches a limit/,
    );
  });
});

test('examples fail on an AM with no rules', async () => {
  const machines = machinesOf(opened(await loadLanguage('imp')));
  const idle = { run: (state) => ({ state, steps: 0 }) };
  const subject = withMachines(subjectOf(machines), { am: new RuleTable([]), loop: idle });
  const [result] = checkSubject(subject, { seed: 'a', runs: 1, only: ['examples'] }).properties;
  expect(result.counterexample.explanation).toMatch(/^on the AM, [^]*the machine did not take it/);
});

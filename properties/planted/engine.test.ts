// Faults planted in the modules that users' commands run, each caught with the rules in their written order.
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as order from '../../src/abstract/order.js';
import * as build from '../../src/cfg/build.js';
import * as generator from '../../src/cfg/codegen/module.js';
import { checkSubject } from '../../src/check/runner/batch.js';
import { subjectOf } from '../../src/check/subject.js';
import { loadLanguage, setLimits } from '../../src/index.js';
import { opened } from '../../src/api/language.js';
import { deriveFused, fusePair } from '../../src/machine/derive/fuse.js';
import { machinesOf } from '../../src/machine/machines.js';
import { RuleTable, applyRule } from '../../src/machine/rule.js';
import { Sos } from '../../src/machine/run/sos.js';
import { LimitError } from '../../src/term/errors.js';
import { limits } from '../../src/term/limits.js';
import { isStar } from '../../src/term/term.js';
import { bundled, expectCaught, resultOf, subjectFrom } from '../support/subjects.js';

const [imp, lambda, jumps] = ['imp', 'lambda', 'jumps'].map(bundled);
const withMachines = (subject, parts) => ({ ...subject, machines: { ...subject.machines, ...parts } });
const PROPERTY = { interpreted: 'abstract-transition', compiled: 'graph-patterns' };

afterEach(() => {
  vi.restoreAllMocks();
  setLimits({});
});

describe('the graphs that cfg returns', () => {
  const { programGraphs } = build;
  const plant = (applies, change) =>
    vi
      .spyOn(build, 'programGraphs')
      .mockImplementation((machines, program, source, plan) =>
        programGraphs(machines, program, source, plan).map((each, i) =>
          applies(plan, i) ? { ...each, graph: { ...each.graph, ...change(each.graph) } } : each,
        ),
      );
  const oneSuccessor = ({ edges }) => ({ edges: edges.filter(({ from }, i) => edges[i - 1]?.from !== from) });
  const kinds = ['interpreted', 'compiled'].flatMap((mode) =>
    ['expression', 'statement', 'block'].map((level) => [mode, level]),
  );

  test.each(kinds)('with no edges, %s at the %s level', (mode, level) => {
    plant(
      (plan) => plan.mode === mode && plan.level === level && !plan.track,
      () => ({ edges: [] }),
    );
    expectCaught(imp, PROPERTY[mode], `no path in the graph \`main\` of \`cfg --mode ${mode} --level ${level}\``);
  });

  test.each(kinds)('with one successor for each node, %s at the %s level', (mode, level) => {
    plant((plan) => plan.mode === mode && plan.level === level && !plan.track, oneSuccessor);
    expectCaught(imp, PROPERTY[mode], /no path in the graph|different graphs/);
  });

  test('with one successor when variables are tracked', () => {
    plant(({ track }) => track, oneSuccessor);
    expectCaught(imp, 'abstract-transition', /--track x,y/);
  });

  test("with no edges in a function's body", () => {
    plant(
      (_, index) => index > 0,
      () => ({ edges: [] }),
    );
    expectCaught(lambda, 'abstract-transition', /no path in the graph `(?!main)/);
  });

  test('with no graph for a body', () => {
    vi.spyOn(build, 'programGraphs').mockImplementation((...args) => programGraphs(...args).slice(0, 1));
    expectCaught(lambda, 'abstract-transition', /has no graph for/);
  });

  test('with no edges for signals', () => {
    plant(
      () => true,
      ({ edges }) => ({ edges: edges.filter(({ signal }) => !signal) }),
    );
    expectCaught(jumps, 'abstract-transition', /the signal Breaking/);
  });

  test('with every edge marked as a signal', () => {
    plant(
      () => true,
      ({ edges }) => ({ edges: edges.map((edge) => ({ ...edge, signal: true })) }),
    );
    expectCaught(imp, 'abstract-transition', /no path/);
  });
});

test.each(['expression', 'statement'])('a generated generator that loses an edge at the %s level', (broken) => {
  const { generatorModule } = generator;
  vi.spyOn(generator, 'generatorModule').mockImplementation((derived, level) =>
    generatorModule(derived, level).replace(level === broken ? 'connect(body.out, self.in);' : /$^/, ''),
  );
  expect(
    expectCaught(bundled('imp'), 'graph-patterns', `at the ${broken} level, the generated generator`).program,
  ).toMatch(/^While/);
});

describe('a fusion that drops `!=` guards', () => {
  const careless = (first, second) =>
    fusePair(first, { ...second, conditions: second.conditions.filter(({ kind }) => kind !== 'differ') });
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

describe('a limit that only one machine reaches', () => {
  const amThat = (throws) =>
    withMachines(imp, {
      am: new RuleTable(imp.machines.am.rules, (rule, state) => {
        const next = applyRule(rule, state);
        if (next && rule.name.endsWith('if-false') && throws()) throw new LimitError('planted');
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
    expect(result).toMatchObject({ status: 'passed', limit: 'planted' });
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

describe.each(['lifting', 'abstract-transition', 'graph-patterns'])('%s catches an order', (property) => {
  const { coversState } = order;

  test('that is always true', () => {
    vi.spyOn(order, 'coversState').mockReturnValue(true);
    vi.spyOn(order, 'covers').mockReturnValue(true);
    expectCaught(imp, property, /says that a state is covered when it is not/);
  });

  test('in which any star in focus covers any term', () => {
    vi.spyOn(order, 'coversState').mockImplementation((upper, lower) =>
      coversState(isStar(upper.term) ? { ...upper, term: lower.term } : upper, lower),
    );
    expectCaught(imp, property, /says that a state is covered when it is not/);
  });
});

test('examples fail on an AM with no rules', async () => {
  const machines = machinesOf(opened(await loadLanguage('imp')));
  const idle = { run: (state) => ({ state, steps: 0 }) };
  const subject = withMachines(subjectOf(machines), { am: new RuleTable([]), loop: idle });
  const [result] = checkSubject(subject, { seed: 'a', runs: 1, only: ['examples'] }).properties;
  expect(result.counterexample.explanation).toMatch(/^on the AM, [^]*the machine did not take it/);
});

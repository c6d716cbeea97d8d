// Faults planted in the graphs and the generators that users' commands give, in each mode and at each level.
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as bodies from '../../src/cfg/patterns/bodies.js';
import { contract } from '../../src/cfg/graph/contract.js';
import * as statements from '../../src/cfg/graph/statements.js';
import * as build from '../../src/cfg/build.js';
import * as generator from '../../src/cfg/codegen/module.js';
import { bundled, expectCaught, resultOf, subjectAt, subjectFrom } from '../support/subjects.js';

const [imp, lambda, jumps] = ['imp', 'lambda', 'jumps'].map(bundled);

const PROPERTY = { interpreted: 'abstract-transition', compiled: 'graph-patterns' };

afterEach(() => vi.restoreAllMocks());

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

  test('when no body is taken to be one', () => {
    vi.spyOn(bodies, 'bodiesIn').mockReturnValue([]);
    expectCaught(lambda, 'abstract-transition', /has no graph for/);
  });

  test('with no node for any statement', () => {
    vi.spyOn(statements, 'statementDigraph').mockImplementation((_, digraph) => contract(digraph, () => false));
    expectCaught(imp, 'abstract-transition', /no way to where the run: +enters/);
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
    expectCaught(jumps, 'abstract-transition', /the signal \w+ing/);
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

test('termination catches nothing, when the state is forgotten', () => {
  expect(resultOf(subjectAt('properties/planted/ticks.sos'), 'termination').status).toBe('passed');
});

test('graph-patterns catches nothing, where a rule matches a signal that its sort cannot raise', () => {
  const subject = subjectFrom(`
    language l
    syntax A ::= value Val | Do(A, A) | variable Var(Name) | value Lam(x: Name, body: A) binds x in body | App(A, A)
    signal Never
    rule do-step
      e --> e'
      ---
      Do(e, b) --> Do(e', b)
    rule do-catch
      Do(Never, b) --> b
    rule beta
      App(Lam(x, body), a) --> subst(body, x, a)
  `);
  expect(resultOf(subject, 'graph-patterns', 200).status).toBe('passed');
});

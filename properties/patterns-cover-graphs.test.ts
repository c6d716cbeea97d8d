// Theorem C.6: an interpreted graph is made of instances of the graph patterns, so every run is a path in the graph
// that is compiled from them.
import { describe, expect, test } from 'vitest';
import { compiledDigraph } from '../src/cfg/graph/compiled.js';
import { judge } from '../src/check/judge.js';
import { graphPatterns } from '../src/check/properties/graph-patterns.js';
import { Trial } from '../src/check/trial.js';
import { readTerm } from '../src/syntax/notation.js';
import { sourceOf } from '../src/syntax/source.js';
import { isVariable } from '../src/term/term.js';
import { is, testWrongOrders } from './support/faults.js';
import { bundled, expectCaught, expectHolds } from './support/subjects.js';

const [imp, lambda] = ['imp', 'lambda'].map(bundled);

test('the graphs of imp are made of its patterns', () => expectHolds(imp, 'graph-patterns'));

describe('graph-patterns catches', () => {
  const withEdges = (subject, root, change) => {
    const [view] = subject.views;
    const ctor = subject.language.constructors.get(root);
    const pattern = view.patterns.get(ctor);
    const states = pattern.states.map((state) => ({
      ...state,
      edges: state.edges.flatMap((edge) => change(edge, state, pattern.states[edge.to]) ?? []),
    }));
    return { ...subject, views: [{ ...view, patterns: new Map([...view.patterns, [ctor, { ...pattern, states }]]) }] };
  };
  const withoutLinks = (subject, isLost) => {
    const compile = (root) => {
      const digraph = compiledDigraph(root);
      const linksOf = digraph.linksOf.bind(digraph);
      digraph.linksOf = (from) =>
        linksOf(from).filter(({ to }) => !isLost(digraph.eventAt(from), digraph.eventAt(to), root.term));
      return digraph;
    };
    return { ...subject, views: [{ ...subject.views[0], compile }] };
  };

  test('a missing transitive edge', () => {
    const planted = withEdges(imp, 'While', (edge, from) => (from.term.name === 'body' ? undefined : edge));
    expect(expectCaught(planted, 'graph-patterns', /in no graph pattern/).program).toMatch(/^While/);
  });

  test('a missing transitive edge to a signal', () => {
    const planted = withEdges(lambda, 'Sub', (edge, from, to) =>
      isVariable(from.term) && is(to.term, 'Thrown') ? undefined : edge,
    );
    expectCaught(planted, 'graph-patterns', /in no graph pattern/);
  });

  test('a pattern that enters the wrong child', () => {
    const crossed = (edge) => ({
      ...edge,
      carries: new Map([...edge.carries].map(([to, from]) => [to, from === 'else' ? 'then' : from])),
    });
    expectCaught(withEdges(imp, 'If', crossed), 'graph-patterns', /in no graph pattern/);
  });

  test('a projection that loses the back edge of a loop', () => {
    const planted = withoutLinks(
      imp,
      (from, to) => from?.side === 'value' && to?.side === 'in' && is(to.term, 'While'),
    );
    expectCaught(planted, 'graph-patterns', /leaves its compiled graph/);
  });

  test("a projection that is wrong only within a function's body", () => {
    const planted = withoutLinks(lambda, (_, to, root) => !to && is(root, 'Raise') && root.args[0].ctor.variable);
    const verdictOn = (text) => {
      const { language } = planted;
      const terms = [{ term: readTerm(language, sourceOf('', text)), sort: language.program }];
      return judge(graphPatterns, new Trial(planted, { terms, input: '', open: false, salt: 0 }), planted);
    };
    expect(verdictOn('Lam(x, Raise(Var(x)))')).toBe('held');
    expect(verdictOn('App(Lam(x, Raise(Var(x))), Num(0))').explanation).toMatch(/leaves its compiled graph/);
  });
});

testWrongOrders(imp, 'graph-patterns');

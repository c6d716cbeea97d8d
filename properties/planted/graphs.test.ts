// Faults planted in abstract rewriting, abstractions and graphs, each caught by the property that speaks of it.
import { describe, expect, test } from 'vitest';
import { matchAbstract } from '../../src/abstract/matching.js';
import { rewrite, rewriterWith } from '../../src/abstract/rewrite.js';
import { compiledDigraph } from '../../src/cfg/graph/compiled.js';
import { verticesOf } from '../../src/cfg/graph/digraph.js';
import { judge } from '../../src/check/judge.js';
import { graphPatterns } from '../../src/check/properties/graph-patterns.js';
import { viewOf } from '../../src/check/subject.js';
import { Trial } from '../../src/check/trial.js';
import { SUBST } from '../../src/core/builtins.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { NON_VALUE, VALUE } from '../../src/term/sort.js';
import { isNode, isStar, isVariable, node, star } from '../../src/term/term.js';
import { replace } from '../../src/term/walk.js';
import { bundled, expectCaught, resultOf, subjectFrom } from '../support/subjects.js';

const [imp, lambda] = ['imp', 'lambda'].map(bundled);

const abstractionOf = (subject) => subject.views[0].transitions.abstraction;
const withAbstraction = (subject, parts, rewriter = rewrite) => ({
  ...subject,
  views: [viewOf(subject.machines, { ...abstractionOf(subject), ...parts }, rewriter)],
});
/** The usual abstraction, and then `change` on its outermost matches. */
const thenReplacing = (subject, change) =>
  withAbstraction(subject, { term: (term, sort) => replace(abstractionOf(subject).term(term, sort), change) });
const is = (term, name) => isNode(term) && term.ctor.name === name;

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

describe('graph-patterns catches', () => {
  test('nothing, where a rule matches a signal that its sort cannot raise', () => {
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
      for (const from of verticesOf(digraph))
        from.links = from.links.filter(({ to }) => !isLost(from.event, to.event, root.term));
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

describe('termination catches', () => {
  const ticks = subjectFrom(`
    language ticks
    syntax Stmt ::= While(Exp, Stmt) | If(Exp, Stmt, Stmt) | Seq(Stmt, Stmt) | Tick | Count | value Skip
    syntax Exp ::= value Flag(Bool)
    syntax Clock ::= Zero | Later(Clock)
    state clock: Clock = Zero
    state count: Int = 0
    rule while
      While(e, s) --> If(e, Seq(s, While(e, s)), Skip)
    rule if-true
      If(Flag(true), a, _) --> a
    rule if-false
      If(Flag(false), _, b) --> b
    rule seq-step
      s --> s'
      ---
      Seq(s, rest) --> Seq(s', rest)
    rule seq
      Seq(Skip, rest) --> rest
    rule tick
      <Tick, clock: c> --> <Skip, clock: Later(c)>
    rule count
      <Count, count: n> --> <Skip, count: add(n, 1)>
  `);
  const keeping = (index) => (store) => abstractionOf(ticks).store(store).with(index, store[index]);

  test('nothing, when the state is forgotten', () => {
    expect(resultOf(ticks, 'termination').status).toBe('passed');
  });

  test('a state that grows, though every pattern is finite', () => {
    const planted = withAbstraction(ticks, { store: keeping(0) });
    expect([...planted.views[0].patterns.values()].filter(({ growth }) => growth)).toEqual([]);
    expect(expectCaught(planted, 'termination', /Later\(/).program).toBe('While(Flag(false), Tick)');
  });

  test('a counter that is computed exactly', () => {
    const beta = (call, [a, b]) => [typeof a === 'bigint' ? a + b : star(call.sort)];
    expect(expectCaught(withAbstraction(ticks, { store: keeping(1), beta }), 'termination', /count: \d/).program).toBe(
      'While(Flag(false), Count)',
    );
  });

  test('a rebuilt loop that gets a new position', () => {
    const moved = (term) => (is(term, 'While') && term.at ? node(term.ctor, term.args, { ...term.at }) : undefined);
    expect(expectCaught(thenReplacing(imp, moved), 'termination', /nodes that its patterns allow/).program).toMatch(
      /^While/,
    );
  });
});

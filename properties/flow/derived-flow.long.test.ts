// The analyses that are derived from a semantics: what they find, and their snips.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Overlaps } from '../../src/analysis/flow/derived/overlaps.js';
import { TermTable } from '../../src/analysis/flow/derived/terms.js';
import { Random } from '../../src/generate/random.js';
import { check, derive, flow, loadLanguage, parseLanguage, renderGraphs, stateSpaceGraph } from '../../src/index.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { newWorld } from '../../src/core/world.js';
import { opened } from '../../src/api/language.js';
import { machinesOf } from '../../src/machine/machines.js';
import { startConfig } from '../../src/core/sos.js';
import { formatValues } from '../../src/report/flow.js';
import { printTerm } from '../../src/term/print.js';
import { isResult } from '../../src/term/term.js';
import { bundled, subjectFrom } from '../support/subjects.js';

const names = ['closures', 'cps', 'imp', 'mitscript', 'tiger', 'lambda'];
const [closures, cps, imp, mitscript, tiger, lambda] = await Promise.all(names.map(loadLanguage));
const shown = (values) => values.map(({ kind, value }) => value ?? kind).join(' ');
const resultOf = async (language, program, options) => shown((await flow(program, { language, ...options })).result);

const call = (f, ...args) => `Call(${f}, ${args.reduceRight((rest, arg) => `Arg(${arg}, ${rest})`, 'NoArgs')})`;
const ID = call(
  `Fun([id], ${call('Fun([a, b], Var(a))', call('Var(id)', 'Num(3)'), call('Var(id)', 'Num(4)'))})`,
  'Fun([x], Var(x))',
);

test.each(['kcfa', 'pushdown'])(
  '%s merges two calls of a function with k = 0, and not with k = 1',
  async (analysis) => {
    expect(await resultOf(closures, ID, { analysis })).toBe('Num(3) Num(4)');
    expect(await resultOf(closures, ID, { analysis, k: 1 })).toBe('Num(3)');
  },
);

test.each([
  [
    closures,
    call(`Fun([x], Add(Num(1), ${call('Var(x)', 'Var(x)')}))`, `Fun([x], NewBox(${call('Var(x)', 'Var(x)')}))`),
  ],
  [cps, 'Call(Lam([x], Call(Var(x), [Var(x)])), [Lam([x], Call(Var(x), [Var(x)]))])'],
  [imp, 'Seq(Assign(x, Num(0)), While(Flag(true), Assign(x, Add(Var(x), Num(1)))))'],
  [mitscript, { file: 'a.mit', text: 'r = {}; while (true) { r = { next: r; }; }' }],
  [tiger, { file: 'a.tig', text: 'let function f(n: int): int = 1 + f(n + 1) in f(0) end' }],
])('the analysis of a program that never ends does end (%#)', async (language, program) => {
  for (const analysis of ['kcfa', 'pushdown'])
    for (const k of [0, 1])
      expect(await resultOf(language, program, { analysis, k })).not.toMatch(/Num|Skip|Finished|Done/);
});

test('keys from `fresh` are allocation sites, with weak updates', async () => {
  const program = call('Fun([a, b], Unbox(Var(a)))', 'NewBox(Num(1))', 'NewBox(Num(2))');
  expect(await flow(program, { language: closures })).toMatchObject({ result: [{ value: 'Num(1)' }], stuck: [] });
  const set = call('Fun([a], Call(Fun([b], Unbox(Var(a))), Arg(SetBox(Var(a), Num(5)), NoArgs)))', 'NewBox(Num(1))');
  expect(await resultOf(closures, set)).toBe('Num(1) Num(5)');
});

test('a key from `fresh` may be a number of the program, or one that was removed', async () => {
  const language = (more) =>
    parseLanguage(`
    language pointers
    syntax E ::= New(Int) | Get(E) | Then(E, E) | Free | value Num(Int)
    state heap: Map(Int, Int) = {}
    values v
    rule new
      a = fresh(h)
      ---
      <New(n), heap: h> --> <Num(a), heap: h[a := n]>
    rule get-step
      e --> e'
      ---
      Get(e) --> Get(e')
    rule get
      <Get(Num(a)), heap: _[a := n]> --> Num(n)
    rule then-step
      e --> e'
      ---
      Then(e, f) --> Then(e', f)
    rule then
      Then(v, f) --> f
    rule free
      <Free, heap: h> --> <Num(0), heap: ${more}>`);
  expect(await resultOf(language('h'), 'Then(New(7), Get(Num(0)))')).toBe('Num(7)');
  expect(await resultOf(language('h'), 'Then(New(7), Get(New(8)))')).toBe('Num(8)');
  expect(await resultOf(language('remove(h, 0)'), 'Then(New(7), Get(New(8)))')).toBe('Num(7) Num(8)');
});

test('variables, calls, stuck terms and signals have their places', async () => {
  const text = 'f = fun(a) { return 1 / a; };\ng = f;\nx = g(0);';
  const found = await flow({ file: 'a.mit', text }, { language: mitscript, graph: 'calls' });
  expect(found.calls).toEqual([{ line: 3, column: 5, callees: [{ kind: 'Closure', line: 1, column: 5 }] }]);
  expect(found.variables).toContainEqual({
    name: 'a',
    line: 1,
    column: 5,
    values: [{ kind: 'Num', value: 'Num(0)' }],
    singleton: true,
  });
  expect(found.signals).toContainEqual({ line: 1, column: 21, kinds: ['Error'] });
  expect(found.graph.edges).toEqual([{ from: 0, to: 1, label: '3:5' }]);
  const stuckIn = async (text) => (await flow({ file: 'a.imp', text }, { language: imp })).stuck;
  expect(await stuckIn('x := 1; while x < 9 do x := x + 1')).toEqual([]);
  expect(await stuckIn('x := 1; write x + y')).toEqual([{ line: 1, column: 19 }]);
});

const textOf = (name) => readFileSync(new URL(`${name}.sos`, import.meta.url), 'utf8');

describe('every rule that applies is followed', () => {
  function reversed(text) {
    const [head, ...rules] = text.split(/^(?=rule )/m);
    return [head, ...rules.reverse()].join('\n');
  }

  /** The results of all the runs of the SOS, which must have finitely many configurations. */
  function resultsOfRuns(text, program) {
    const { language, machines } = subjectFrom(text);
    const nameOf = ({ term, store }) => [term, ...store].map((part) => printTerm(part)).join();
    const start = startConfig(language, readTerm(language, sourceOf('', program)), newWorld());
    const reached = new Map([[nameOf(start), start]]);
    for (const from of reached.values())
      for (const { config } of machines.sos.steps(from)) reached.set(nameOf(config), config);
    const results = [...reached.values()].flatMap(({ term }) => (isResult(term) ? [printTerm(term)] : []));
    return [...new Set(results)].sort().join(' ');
  }

  const set = (x, n) => `Assign(${x}, Num(${n}))`;
  const BOTH = `Seq(${set('x', 1)}, ${set('x', 2)})`;
  const after = (statement, x = 'x') => `After(Seq(${set(x, 0)}, ${statement}), Var(${x}))`;

  test.each([
    ['axioms', 'threads', 'Flip(Num(1), Num(2))', 'Num(1) Num(2)'],
    ['side conditions', 'threads', after(`If(Var(x), ${set('x', 1)}, ${set('x', 2)})`), 'Num(1) Num(2)'],
    ['a loop that may stop', 'threads', after(`Loop(${set('x', 1)})`), 'Num(0) Num(1)'],
    ['two congruence rules', 'threads', after(`Par(${BOTH}, ${set('x', 3)})`), 'Num(2) Num(3)'],
    [
      'a step between two of another thread',
      'threads',
      after(`Seq(${set('x', 0)}, Par(${BOTH}, Assign(y, Var(x))))`, 'y'),
      'Num(0) Num(1) Num(2)',
    ],
    ['an axiom beside a congruence rule', 'threads', after(`Abort(${BOTH})`), 'Num(0) Num(1) Num(2)'],
    ['a rule for a stuck subterm', 'references', 'Try(Then(Then(Num(1), Raise(Num(2))), Num(3)), Num(4))', 'Num(4)'],
  ])('%s', async (_, name, program, results) => {
    for (const text of [textOf(name), reversed(textOf(name))]) {
      expect(resultsOfRuns(text, program)).toBe(results);
      for (const analysis of ['kcfa', 'pushdown']) {
        const found = await resultOf(parseLanguage(text), program, { analysis });
        expect(found.split(' ')).toEqual(expect.arrayContaining(results.split(' ')));
      }
    }
  });

  test('though an earlier one calls a function that never returns', async () => {
    const language = parseLanguage(`
      language endless
      syntax E ::= Pick(Int) | value Num(Int)
      function spin(Int): Int
        spin(n) = spin(n)
      rule never
        Pick(n) --> Num(spin(n))
      rule now
        Pick(n) --> Num(n)`);
    expect(await flow('Pick(1)', { language })).toMatchObject({ result: [{ value: 'Num(1)' }], stuck: [] });
  });

  test('and code outside the threads keeps its order', async () => {
    const program = after(`Seq(Par(${set('x', 3)}, ${set('x', 4)}), ${BOTH})`);
    expect(await flow(program, { language: parseLanguage(textOf('threads')) })).toMatchObject({
      result: [{ value: 'Num(2)' }],
      stuck: [],
    });
  });

  test.each(['closures', 'imp', 'jumps', 'mitscript', 'tiger'])(
    'and in %s, none interrupts a subterm',
    async (name) => {
      expect(new Overlaps(machinesOf(opened(await loadLanguage(name)))).interruptions.size).toBe(0);
    },
  );
});

describe('a variable has the values that reading it would give', () => {
  const variablesOf = async (language, program) =>
    (await flow(program, { language })).variables.map(({ name, values }) => `${name} = ${formatValues(values)}`);

  test('and not what the rules wrap them in', async () => {
    const text = 'let type box = {n: int}\n    function get(b: box): int = b.n\nin printi(get(box{n = 4})) end';
    expect(await variablesOf(tiger, { file: 'a.tig', text })).toContain('b = Record@3:15');
  });

  test('though it is never read', async () => {
    const text = 'let var x := 5 in x := 6 end';
    expect(await variablesOf(tiger, { file: 'a.tig', text })).toEqual(['x = Num(5), Num(6)']);
  });

  test('and not the mark of a declaration', async () => {
    const text = 'hits = 0;\nbump = fun() {\n  global hits;\n  hits = 7;\n};\nbump();\nprint(hits);';
    expect(await variablesOf(mitscript, { file: 'a.mit', text })).toEqual([
      'hits = Num(0)',
      'bump = Closure@2:8',
      'hits = None, Num(7)',
    ]);
  });

  test('through a function, a location and a slot, apart from others of its name', async () => {
    const program = 'Let(x, Num(1), Then(Let(x, Num(7), Var(x)), Then(Set(x, Num(2)), Var(x))))';
    expect(await variablesOf(parseLanguage(textOf('references')), program)).toEqual([
      'x = Num(1), Num(2)',
      'x = Num(7)',
    ]);
  });

  test('and where no term reads one, those that it is given', async () => {
    const language = parseLanguage(`
      language counters
      syntax S ::= Define(Name, S, S) | Run(Name) | Reset(Name) | value Skip
      state procedures: Map(Name, S) = {}
      state counters: Map(Name, Int) = {}
      rule define
        <Define(f, body, s), procedures: m> --> <s, procedures: m[f := body]>
      rule run
        <Run(f), procedures: _[f := body]> --> body
      rule reset
        <Reset(x), counters: m> --> <Skip, counters: m[x := 0]>`);
    expect(await variablesOf(language, 'Define(f, Reset(x), Run(f))')).toContain('x = 0');
  });
});

test('code that comes straight from the state, or through a recursive function, is called', async () => {
  const language = parseLanguage(`
    language saved
    syntax S ::= Save(S, S) | Push(S, S) | Resume | Oldest | Stop | value Skip
    state next: S = Skip
    state all: List(S) = []
    function last(List(S)): S
      last([s]) = s
      last([_, ..rest]) = last(rest)
    rule save
      Save(s, t) --> <t, next: s>
    rule push
      <Push(s, t), all: rest> --> <t, all: [s, ..rest]>
    rule resume
      <Resume, next: s> --> s
    rule oldest
      <Oldest, all: saved> --> last(saved)
    rule stop
      Stop --> Skip`);
  for (const program of ['Save(Stop, Resume)', 'Push(Stop, Oldest)'])
    expect((await flow(program, { language })).calls).toMatchObject([{ column: 12, callees: [{ column: 1 }] }]);
});

test('a list that the program shares has its length wherever it is', () => {
  const { language } = bundled('cps');
  const term = readTerm(language, sourceOf('', 'Call(Lam([x], Call(Lam([y, x], Call(Halt, [])), [])), [])'));
  const [outer, body] = term.args[0].args;
  const [longer] = body.args[0].args;
  longer.args[1] = outer;
  const table = new TermTable(language, term);
  expect([outer, longer].map((list) => table.lengthOf(table.verbatim(list)))).toEqual([1, 2]);
});

describe('snips', () => {
  const TWICE = { file: 'corpora/cps/programs/twice.term' };

  test.each([['env.value'], ['Map(Name,Value).value'], ['Closure.env'], ['auto', 'state.term'], ['auto', 'env.key']])(
    '%s will do for cps (%#)',
    async (...snips) => {
      expect(await resultOf(cps, TWICE, { snips })).toContain('Done(Stop)');
    },
  );

  test('the optional ones give up flow and field sensitivity', async () => {
    const program = 'Seq(Assign(x, Num(1)), Seq(Assign(y, Num(2)), Seq(Assign(z, Var(x)), Assign(x, Num(3)))))';
    const z = async (...snips) =>
      shown((await flow(program, { language: imp, snips })).variables.find(({ name }) => name === 'z').values);
    expect([await z('auto'), await z('auto', 'env.key'), await z('auto', 'state.term')]).toEqual([
      'Num(1)',
      'Num(1) Num(2)',
      expect.stringContaining('Num(1)'),
    ]);
  });

  test('a choice that leaves a cycle is refused, and the cycle is shown', () => {
    expect(() => derive(cps, { stage: 'space', snips: ['state.env'] })).toThrow(
      /cycle.*Closure\.env → Map\(Name, Value\)\.value → Closure|cycle.*value → Closure\.env/,
    );
    expect(() => derive(cps, { stage: 'space', snips: ['Closure.en'] })).toThrow('did you mean `Closure.env`');
  });

  test('are drawn', async () => {
    const dot = await renderGraphs([stateSpaceGraph(cps, { snips: ['Closure.env'] })], 'dot');
    expect(dot.match(/\w+ \(snipped\)/g)).toEqual(['env (snipped)']);
  });
});

test('a language with `subst` is skipped, with that reason', async () => {
  const { properties } = await check(lambda, { runs: 1, only: ['flow-simulation'] });
  expect(properties[0]).toMatchObject({
    status: 'skipped',
    reason: expect.stringContaining('builds syntax at run time'),
  });
  await expect(flow('Num(1)', { language: lambda })).rejects.toThrow('`subst`');
});

/** A closed call in both notations, in which each call and each lambda starts a line. Names repeat, and a few counts are wrong. */
function randomCall(random, scope, size, counts) {
  const count = () => (counts.push(random.chance(0.05) ? 1 : 2), counts.at(-1));
  const exp = (room) => {
    if (room === 0 && scope.length === 0) return ['Halt', 'halt'];
    if (room === 0)
      return [random.pick(scope)].flatMap((x) => (random.chance(0.05) ? ['Halt', 'halt'] : [`Var(${x})`, x]));
    const params = random.shuffled(['a', 'b', 'c', 'd']).slice(0, count());
    const [term, scheme] = randomCall(random, [...scope, ...params], room - 1, counts);
    return [`\nLam([${params}], ${term})`, `\n(lambda (${params.join(' ')}) ${scheme})`];
  };
  const [callee, ...args] = random
    .shares(size, 1 + count())
    .map((room, i) => exp(i === 0 && scope.length === 0 ? room + 1 : room));
  return [
    `\nCall(${callee[0]}, [${args.map(([term]) => term)}])`,
    `\n(${[callee, ...args].map(([, scheme]) => scheme).join(' ')})`,
  ];
}

test("on random CPS programs, the derived 0CFA finds the callees that Scheme's does", async () => {
  const random = Random.salted(1);
  const pairsOf = ({ calls }) =>
    calls.flatMap(({ line, callees }) => callees.flatMap((callee) => (callee.line > 1 ? [[line, callee.line]] : [])));
  let several = 0;
  for (let i = 0; i < 300; i++) {
    // By line: how many arguments or parameters there are.
    const counts = [0, 0];
    const [term, scheme] = randomCall(random, [], random.between(3, 14), counts);
    const derived = pairsOf(await flow(term, { language: cps }));
    const listed = pairsOf(await flow(`(let ((halt (lambda (result) result))) ${scheme})`));
    // Scheme also lists a callee with the wrong number of parameters, which it does not enter.
    expect(derived, term).toEqual(listed.filter(([call, callee]) => counts[call] === counts[callee]));
    if (new Set(derived.map(([call]) => call)).size < derived.length) several++;
  }
  expect(several).toBeGreaterThan(30);
});

// Addresses that a semantics counts, reuses or removes: what is told apart, and what must not be.
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Allocators } from '../../src/analysis/flow/derived/addresses/allocators.js';
import { Blocks } from '../../src/analysis/flow/derived/addresses/blocks.js';
import { Counters } from '../../src/analysis/flow/derived/addresses/counters.js';
import { Escapes } from '../../src/analysis/flow/derived/addresses/escapes.js';
import { judge } from '../../src/check/judge.js';
import { FLOW } from '../../src/check/properties/flow/flow.js';
import { Trial } from '../../src/check/trial.js';
import { flow, loadLanguage, parseLanguage, run } from '../../src/index.js';
import { formatValues } from '../../src/report/flow.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { plant } from '../support/faults.js';
import { resultOf, subjectFrom } from '../support/subjects.js';

const [STACK, BOXES, CESK] = ['stack', 'boxes', 'cesk'].map((name) =>
  readFileSync(new URL(`${name}.sos`, import.meta.url), 'utf8'),
);
const [tiger, mitscript] = await Promise.all(['tiger', 'mitscript'].map(loadLanguage));

const variablesOf = ({ variables }) => variables.map(({ name, values }) => `${name} = ${formatValues(values)}`);

function edited(text, old, replacement) {
  if (!text.includes(old)) throw new Error(`the semantics has no \`${old}\``);
  return text.replace(old, replacement);
}

/** The same machine with a counter, which `bind` hands on. */
const COUNTED = [
  ['store: Map(Int, Exp))\n', 'store: Map(Int, Exp), next: Int)\nstate next: Int = 0\n'],
  ['Map(Int, Exp)): Bound', 'Map(Int, Exp), Int): Bound'],
  ['m, s) = Bound(m, s)', 'm, s, a) = Bound(m, s, a)'],
  [
    'm, s) = bind(xs, vs, m[x := a], s[a := v]) where a = fresh(s)',
    'm, s, a) = bind(xs, vs, m[x := a], s[a := v], add(a, 1))',
  ],
  ["s') = bind(xs, onto(done, []), home, s)", "s', b) = bind(xs, onto(done, []), home, s, a)"],
  [
    "store: s> --> <Return(m, e), env: inner, store: s'>",
    "store: s, next: a> --> <Return(m, e), env: inner, store: s', next: b>",
  ],
].reduce((text, [old, replacement]) => edited(text, old, replacement), CESK);

function verdictOn(text, program) {
  const subject = subjectFrom(text);
  const { language } = subject;
  const terms = [{ term: readTerm(language, sourceOf('', program)), sort: language.program }];
  const simulation = FLOW.find(({ name }) => name === 'flow-simulation');
  return judge(simulation, new Trial(subject, { terms, input: '', open: false, salt: 0 }), subject);
}

afterEach(() => vi.restoreAllMocks());

describe('only the value of the run is found, and nothing may get stuck, with', () => {
  const TWO = 'Then(Let(x, Num(1), Var(x)), Let(y, Num(2), Let(z, Num(3), Var(y))))';
  const CALLS = 'App(App(Lam([x, y], Lam([z], Var(y))), [Num(1), Num(2)]), [App(Lam([y], Var(y)), [Num(3)])])';

  test.each([
    ['keys that a recursive function takes', CESK, CALLS],
    ['a counter that such a function hands on', COUNTED, CALLS],
    ['locals that share an address', STACK, TWO],
    ['a counter that never goes back', edited(STACK, '<v, env: m, top: a>', '<v, env: m>'), TWO],
    ['keys that are removed', BOXES, TWO],
    ['a key that escapes and is kept', BOXES, 'Let(p, Let(x, Num(1), Keep(x)), Let(y, Num(2), Load(Var(p))))'],
  ])('%s', async (_, text, program) => {
    const language = parseLanguage(text);
    for (const options of [{}, { k: 1 }, { analysis: 'pushdown' }])
      expect(await flow(program, { language, ...options })).toMatchObject({
        result: [{ value: run(language, program).term }],
        stuck: [],
      });
  });
});

test('an index that has been checked stays within its array', async () => {
  const program = 'Let(a, Array(Num(2), Num(5)), Then(Get(Array(Num(3), Num(7)), Num(0)), Get(Var(a), Num(0))))';
  expect(formatValues((await flow(program, { language: parseLanguage(STACK) })).result)).toBe('Num(5)');
});

test("Tiger's parameters, locals and arrays are told apart, and a loop does not get stuck", async () => {
  const text = `let type ints = array of int  type texts = array of string
    function f(n: int, s: string): string = if n = 0 then s else f(n - 1, s)
    var a := ints[4] of 0  var b := texts[4] of "b"
    in for i := 0 to 3 do (a[i] := 7; b[i] := "c"); let var t := b[2] in print(f(a[1], "s")) end end`;
  const found = await flow({ file: 'a.tig', text }, { language: tiger });
  expect(variablesOf(found)).toEqual(expect.arrayContaining(['n = Num', 's = Text("s")', 't = Text("b"), Text("c")']));
  expect(found.stuck).toEqual([]);
});

test("MITScript's variables of one name are told apart, also when closures have captured them", async () => {
  const text = `f = fun(x) { return fun() { return x; }; }; g = fun(x) { return fun() { return x; }; };
    a = f(1); b = g("s"); p = a(); q = b();`;
  expect(variablesOf(await flow({ file: 'a.mit', text }, { language: mitscript }))).toEqual(
    expect.arrayContaining(['p = Num(1)', 'q = Text("s")']),
  );
});

describe('two sites that may meet are not told apart:', () => {
  const dangling = (take) =>
    `Let(p, Num(0), Then(Store(${take}(p), Let(x, Num(1), ${take}(x))), Let(y, Num(2), Load(Var(p)))))`;
  const withoutBounds = () => [plant(Counters, 'noteKey', () => {}), plant(Counters, 'unused', () => [])];
  const OLD = 'function old(Map(Int, Exp), Int, Exp): Exp\n  old(c, a, _) = get(c, a)\n  old(_, _, v) = v\n';
  const NEIGHBOUR = 'Let(x, Num(1), Let(y, Num(2), Load(Next(AddressOf(x)))))';
  const NEVER_BACK = edited(STACK, '<v, env: m, top: a>', '<v, env: m>');

  test.each([
    ['a pointer dangles', STACK, dangling('AddressOf'), () => plant(Allocators, 'outliving', () => new Set())],
    [
      'the environment outlives a scope',
      edited(STACK, '<v, env: m, top: a>', '<v, top: a>'),
      'Then(Let(x, Num(1), Num(0)), Let(y, Num(2), Var(x)))',
      () => plant(Allocators, 'outliving', () => new Set()),
    ],
    [
      'a local is not initialised',
      STACK,
      'Then(Let(x, Num(1), Var(x)), Declare(y, Var(y)))',
      () => plant(Blocks, 'isReused', () => false),
    ],
    ['a pointer leaves its block', NEVER_BACK, NEIGHBOUR, withoutBounds],
    [
      'an index is not checked',
      STACK,
      'Let(a, Array(Num(1), Num(5)), Then(Array(Num(1), Num(7)), Peek(Var(a), Num(1))))',
      withoutBounds,
    ],
    [
      'the counter does not move',
      edited(NEVER_BACK, 'c[a := v], top: add(a, 1)', 'c[a := v], top: add(a, 0)'),
      'Let(x, Num(1), Let(y, Num(2), Var(x)))',
      withoutBounds,
    ],
    [
      'a fresh key is not put into the heap',
      edited(CESK, 's[a := v]) where', 's) where'),
      'App(Lam([x], App(Lam([y], App(Lam([z], Var(x)), [Set(y, Num(2))])), [Num(0)])), [Num(1)])',
      () => plant(Blocks, 'settle', () => {}),
    ],
    [
      'a new cell is read before it is written',
      edited(
        STACK,
        'cells: c, top: a> --> <Scope(m, a, body), env: m[x := a], cells: c[a := v]',
        'cells: c, top: a> --> <Scope(m, a, body), env: m[x := a], cells: c[a := old(c, a, v)]',
      ) + OLD,
      'Then(Let(x, Num(1), Var(x)), Let(y, Num(2), Var(y)))',
      () => plant(Blocks, 'mayBeNew', () => false),
    ],
    ['a key escapes and is removed', BOXES, dangling('Leak'), () => plant(Blocks, 'noteWrite', () => {})],
    [
      'a key is written after it has escaped',
      BOXES,
      'Let(x, Num(1), Then(Store(Keep(x), Num(2)), Var(x)))',
      () => plant(Escapes, 'decide', (_, key) => void (key.isLocal = true)),
    ],
  ])('%s, and a fault that misses this is caught', (_, text, program, planting) => {
    expect(verdictOn(text, program)).toBe('held');
    planting();
    expect(verdictOn(text, program).kind).toMatch(/covers|not reported/);
  });

  test.each([
    ['the counter goes down', 'c[a := v], top: add(a, 1)', 'c[a := v], top: sub(a, 1)'],
    [
      'a scope puts back another address',
      'Scope(m, a, body), env: m[x := a], cells',
      'Scope(m, 0, body), env: m[x := a], cells',
    ],
  ])('%s', (_, old, replacement) => {
    const program = 'Let(x, Num(1), Then(Let(y, Num(2), Declare(z, Let(u, Num(3), Var(x)))), Let(w, Num(4), Var(x))))';
    expect(verdictOn(edited(STACK, old, replacement), program)).toBe('held');
  });
});

test.each([STACK, BOXES, CESK, COUNTED].flatMap((text, i) => FLOW.map(({ name }) => [i, name, text])))(
  'language %i passes %s',
  (_, name, text) => {
    expect(resultOf(subjectFrom(text), name, 300).status).toBe('passed');
  },
);

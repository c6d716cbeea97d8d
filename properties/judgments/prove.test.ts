import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { main } from '../../src/cli/main.js';
import { InputError, parseLanguage, prove, run, solutions } from '../../src/index.js';
import { answers, pathOf, semantics } from './support.js';

const [subtyping, tuples, natural] = ['subtyping', 'tuples', 'natural'].map((name) => semantics(name));
const small = (rules) => parseLanguage(`language small\nsyntax T ::= A | B | F(T) | G(T, T)\n${rules}`);

describe('declarative subtyping', () => {
  test.each([
    'Nat <: Nat',
    'Fun(Whole, Nat) <: Fun(Nat, Top)',
    'Fun(Fun(Nat, Whole), Fun(Top, Nat)) <: Fun(Fun(Top, Nat), Fun(One, Whole))',
    '{} |- App(Abs("x", Whole, Var("x")), Zero) : Top',
    '{} ⊢ App(Abs("f", Fun(Nat, Top), App(Var("f"), Zero)), Abs("x", Whole, Var("x"))) : Top',
  ])('proves %s', (goal) => expect(prove(subtyping, goal).answer).toBe('yes'));

  test.each(['Top <: Nat', 'Fun(Nat, Nat) <: Fun(Whole, Nat)', '{} |- App(Zero, Zero) : t'])(
    'does not prove %s',
    (goal) => {
      const { answer, limit } = prove(subtyping, goal);
      expect(answer).not.toBe('yes');
      expect(limit === undefined).toBe(answer === 'no');
    },
  );
});

test('a derivation has each premise that is a judgment, also under an `each`', () => {
  const language = small(
    'judgment ok(T)\njudgment all(List(T))\nrule a ok(A)\nrule f ok(x) x != B --- ok(F(x))\nrule all each x in xs: ok(x) --- all(xs)',
  );
  const a = { rule: 'a', conclusion: 'ok(A)', premises: [] };
  expect(prove(language, 'all([A, F(x)])')).toEqual({
    answer: 'yes',
    solutions: [
      {
        bindings: { x: 'A' },
        derivation: {
          rule: 'all',
          conclusion: 'all([A, F(A)])',
          premises: [a, { rule: 'f', conclusion: 'ok(F(A))', premises: [a] }],
        },
      },
    ],
  });
  expect(prove(language, 'all([A, F(B)])')).toEqual({
    answer: 'no',
    solutions: [],
    furthest: { rules: ['all', 'f'], premise: 'ok(B)' },
  });
});

test('unknowns are numbered in order, and the occurs check holds', () => {
  const language = small('judgment same(T, T) written "_ ≡ _"\nrule same x ≡ x');
  expect(answers(language, 'G(a, F(b)) ≡ c')).toEqual(['?1 ; ?2 ; G(?1, F(?2))']);
  expect(prove(language, 'a ≡ F(a)').answer).toBe('no');
});

test('a premise waits until enough is known, and is undecided if that never is', () => {
  const language = small(
    'judgment p(T)\njudgment q(T)\nrule p x != A, q(x) --- p(x)\nrule a q(A)\nrule b q(B)\njudgment r(T)\nrule r x != A --- r(x)',
  );
  expect(answers(language, 'p(x)')).toEqual(['B']);
  expect(prove(language, 'r(x)')).toMatchObject({ answer: 'undecided', limit: expect.stringContaining('`?1 ≠ A`') });
});

test('an undecided goal under `not` is no ground for a yes', () => {
  const language = small(
    'judgment far(T)\njudgment near(T)\nrule far far(F(x)) --- far(x)\nrule near not far(x) --- near(x)',
  );
  expect(prove(language, 'near(A)').answer).toBe('undecided');
});

test('a closure takes any number of steps', () => {
  const language = small('judgment to(T, T) written "_ => _"\nrule f F(x) => x\nrule a A ⇒ F(A)');
  expect(answers(language, 'F(F(A)) ⇒* x').sort()).toEqual(['A', 'F(A)', 'F(F(A))']);
  expect([prove(language, 'to*(F(A), B)').answer, prove(language, 'F(B) =>* B').answer]).toEqual(['no', 'yes']);
});

test('a context splits a known term and plugs a known context', () => {
  const language = small(
    'context C ::= □ | F(C) | G(C, _) | G(_, C)\njudgment flip(T, T)\nrule flip flip(C[A], C[B])\njudgment at(T, C, T)\nrule at at(C[x], C, x)',
  );
  expect(answers(language, 'flip(G(A, F(A)), x)')).toEqual(['G(B, F(A))', 'G(A, F(B))']);
  expect(answers(language, 'flip(x, G(B, A))')).toEqual(['G(A, A)']);
  expect(answers(language, 'at(G(B, F(A)), C, A)')).toEqual(['G(B, F(□))']);
});

test('lists are taken apart and built in either direction', () => {
  const language = small('judgment cat(List(T), List(T), List(T))\nrule cat cat(xs, ys, [..xs, ..ys])');
  expect(answers(language, 'cat(a, b, [A, B])')).toEqual(['[] ; [A, B]', '[A] ; [B]', '[A, B] ; []']);
  expect(answers(language, 'cat([A], [x], c)')).toEqual(['?1 ; [A, ?1]']);
  expect(answers(tuples, '{} ⊢ Let(Items([Bind("a"), Bind("b")]), Nums([1, 2]), Var("b")) : t')).toEqual(['Number']);
  expect(answers(tuples, '{} ⊢ Let(Items([Bind("a"), Bind("a")]), Nums([1, 2]), Var("a")) : t')).toEqual([]);
});

test('a goal may be as deep as a program, and a derivation as a run is long', () => {
  const depth = 20_000;
  expect(answers(tuples, `{} ⊢ ${'Add(Num(1), '.repeat(depth)}Num(1)${')'.repeat(depth)} : t`)).toEqual(['Number']);
  expect(answers(natural, `While(Loc("n"), Assign("n", Plus(Loc("n"), Lit(-1)))), {"n": ${depth}} ⇓ s`)).toEqual([
    '{n: 0}',
  ]);
});

test('a loop that comes back to its goal has no derivation', () => {
  expect(prove(natural, 'While(Lit(1), Skip), {} ⇓ s').answer).toBe('no');
});

test.each([
  ['Nat <: Zero', 'goal:1:8: `Zero` has sort `Term`, but `Type` is expected here'],
  ['Nat <: Nat Nat', 'goal:1:12: expected the end of the goal'],
  ['Zero --> x', 'a goal is a judgment, and subtyping has `_ <: _`, `_ |- _ : _`'],
  ['subtyp(Nat, Nat)', 'did you mean `subtype`?'],
  ['', 'expected a term'],
])('the goal `%s` is refused', (goal, message) => {
  expect(() => prove(subtyping, goal)).toThrow(InputError);
  expect(() => prove(subtyping, goal)).toThrow(message);
});

describe('the command', () => {
  async function command(...args) {
    let [out, err] = ['', ''];
    const status = await main(['prove', ...args], {
      out: (text) => (out += text),
      err: (text) => (err += text),
      read: () => undefined,
      color: false,
    });
    return { status, out, err };
  }

  test('has a status for each answer', async () => {
    const goals = ['Nat <: Top', 'Top <: Nat', 'Fun(a, b) <: Nat'];
    const results = await Promise.all(goals.map((goal) => command(pathOf('subtyping'), goal, '--json')));
    expect(results.map(({ status, out }) => [status, JSON.parse(out).answer])).toEqual([
      [0, 'yes'],
      [1, 'no'],
      [3, 'undecided'],
    ]);
  });

  test('prints as JSON what the library gives', async () => {
    const { out } = await command(pathOf('subtyping'), 'Nat <: t', '--solutions', '3', '--format', 'json');
    expect(JSON.parse(out)).toEqual(prove(subtyping, 'Nat <: t', { solutions: 3 }));
  });

  test('typesets a derivation, with names kept as text', async () => {
    const { out } = await command(
      pathOf('tuples'),
      '{"\\\\input": Number} ⊢ Add(Var("\\\\input"), Num(1)) : t',
      '--format',
      'latex',
    );
    expect(out.match(/\\derive\{[^#]/g)).toHaveLength(3);
    expect(out).toContain('\\vdash');
    expect(out).not.toContain('\\input');
  });
});

describe('solutions', () => {
  test('each one is a solution, and together they use every rule', () => {
    const used = new Set();
    const note = ({ rule, premises }) => (used.add(rule), premises.forEach(note));
    for (const { bindings, derivation } of fc.sample(solutions(tuples, '{} ⊢ e : t'), { seed: 1, numRuns: 150 })) {
      expect(run(tuples, bindings.e).status).toBe('value');
      expect(derivation.conclusion).toBe(`{} ⊢ ${bindings.e} : ${bindings.t}`);
      note(derivation);
    }
    expect([...used].sort().join(' ')).toBe('b-none b-some t-add t-doubled t-items t-least t-let t-num t-nums t-var');
  });

  test('they shrink to other solutions', () => {
    const { counterexample } = fc.check(
      fc.property(solutions(tuples, '{} ⊢ e : t'), ({ bindings }) => !bindings.e.includes('Least')),
      { seed: 1 },
    );
    expect(counterexample[0].bindings).toEqual({ e: 'Least(Nums([0]))', t: 'Number' });
  });

  test('a goal with none is an error', () => {
    expect(() => fc.sample(solutions(tuples, '{} ⊢ Least(Num(n)) : t'), 1)).toThrow('no solution of');
  });
});

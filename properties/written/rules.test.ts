import { describe, expect, test } from 'vitest';
import { check, derive, explore, loadLanguage, parseLanguage, prove, run } from '../../src/index.js';
import { formatPage } from '../../src/report/html/page.js';
import { semanticsOf } from '../../src/report/semantics.js';
import { ML } from './support.js';

const lowered = (text) => derive(parseLanguage(ML + text), { stage: 'sos' });

describe('backquotes', () => {
  test.each([
    ['`(λx:t. e) v` --> subst(e, x, v)', 'App(Lam(x, t, e), v) --> subst(e, x, v)'],
    ['`m + n` --> Num(add(m, n))', 'Add(Num(m), Num(n)) --> Num(add(m, n))'],
    ['`a + b` --> `b + a`', 'Add(a, b) --> Add(b, a)'],
    ['`let x = e in x` --> e', 'Let(x, e, Var(x)) --> e'],
    ['`let x = _ in y` --> y', 'Let(x, _, y) --> y'],
    ["`{a, ..rest} e₁′` --> `{rest} (e1' 0)`", "App(Tuple([a, ..rest]), e1') --> App(Tuple(rest), App(e1', Num(0)))"],
    ['`-a` --> `{a}`', 'Neg(a) --> Tuple([a])'],
    ['`Trace(x, [e])` --> `x; e`', 'Trace(x, [e]) --> Seq(Var(x), e)'],
  ])('%s', (quoted, plain) => expect(lowered(`rule r ${quoted}`)).toBe(lowered(`rule r ${plain}`)));

  test('stand in contexts, functions, first values and judgments', () => {
    const text = ([frame, pattern, first, typed]) => `context E ::= hole | ${frame}\nevaluate in E
function left(Exp): Exp\n  left(${pattern}) = a\nstate last: Exp = ${first}
judgment typed(Map(Name, Type), Exp, Type)\nrule t-var typed(g, ${typed}, get(g, x))
rule r\n typed({}, e, _)\n ---\n Fact(e) --> left(e)`;
    const [quoted, plain] = [
      ['`v + E`', '`a * _`', '`{0}`', '`x`'],
      ['Add(v, E)', 'Mul(a, _)', 'Tuple([Num(0)])', 'Var(x)'],
    ].map((parts) => derive(parseLanguage(ML + text(parts)), { stage: 'sos', format: 'latex' }));
    expect(quoted).toBe(plain);
    expect(run(parseLanguage(ML + text(['`v + E`', '`a * _`', '`{0}`', '`x`'])), 'Num(1)').state).toEqual({
      last: 'Tuple([Num(0)])',
    });
  });

  test('are read at the sort that their place has', () => {
    const text = `language l
syntax E ::= value Num(Int) written "_" | Add(E, E) written "_ + _" left 1
syntax T ::= Nat written "nat" | Sum(T, T) written "_ + _" left 1
judgment has(E, T) written "_ : _"
rule num Num(n) : Nat
rule add\n a : s  b : t\n ---\n \`a + b\` : \`s + t\``;
    const [{ bindings, sources }] = prove(parseLanguage(text), '`1 + 2` : t').solutions;
    expect([bindings, sources]).toEqual([{ t: 'Sum(Nat, Nat)' }, { t: 'nat + nat' }]);
  });

  test.each([
    ['rule r `a + ` --> a', /:22:11: expected a term of sort `Exp`, but found the end/],
    ['rule r `a + b --> a', 'this backquote has no partner'],
    ['rule r `a + b` --> `a + c`', /:22:25: unbound variable `c`/],
    ['rule r `(λx:Number. e) v` --> e', 'in backquotes `Number` would be a variable'],
    ['rule r `(λx:t. e) v` --> `t + 1`', '`t` has sort `Type`, but `Exp` is expected'],
    ['rule r Neg(a) --> Num(`1`)', 'but a `Int` is expected here'],
  ])('%s is refused', (text, message) => expect(() => parseLanguage(ML + text)).toThrow(message));

  test('need written forms', () => {
    expect(() => parseLanguage('language l\nsyntax E ::= A | value B\nrule r `A` --> B')).toThrow(
      'no constructor has a `written` form',
    );
  });
});

describe('people read written forms, and JSON has both', async () => {
  const stlc = await loadLanguage('stlc');
  const program = (text) => ({ file: 'a.stlc', text });

  test('in a run', () => {
    const states = [];
    const result = run(stlc, program('fst (1 + 1, 3) 4'), {
      machine: 'sos',
      onStep: ({ state }) => states.push(state),
    });
    expect(states).toEqual(['fst (2, 3) 4', '2 4']);
    expect(result).toMatchObject({
      term: 'App(Num(2), Num(4))',
      source: '2 4',
      stuck: { source: '2 4', reason: 'no rule applies to `2 4`' },
    });
  });

  test('in a search', async () => {
    expect((await explore(stlc, program('(1 + 1, 3)'))).outcomes).toMatchObject([
      { term: 'Pair(Num(2), Num(3))', source: '(2, 3)' },
    ]);
  });

  test('in a derivation, whose goal has names in backquotes', () => {
    expect(prove(stlc, '{} ⊢ `λx:s. x + 1` : t').solutions[0]).toMatchObject({
      sources: { s: 'int', t: 'int → int' },
      derivation: { source: '{} ⊢ λx:int. x + 1 : int → int', conclusion: expect.stringContaining('Lam(x, Number') },
    });
  });

  test('in a counterexample, and in its page', async () => {
    const text = stlc.source.text
      .replace('Snd(Pair(v, w)) --> w', 'Snd(Pair(v, w)) --> v')
      .replace('"fst _"', '"<b> _"');
    const slipped = parseLanguage(text);
    const report = await check(slipped, { seed: 's', only: ['preservation'] });
    const { program, source, explanation, derivations } = report.properties[0].counterexample;
    expect([program, source]).toEqual([expect.stringMatching(/^Snd\(Pair/), expect.stringMatching(/^snd \(/)]);
    expect(explanation).not.toMatch(/Snd|Pair|Number/);
    expect(derivations).toMatchObject([{ rule: 't-snd', premises: [{ rule: 't-pair' }] }]);
    const page = formatPage(report, await semanticsOf(slipped));
    expect(page).toContain(`<div class="conclusion">${derivations[0].conclusion}</div><small>t-snd</small>`);
    expect(page).toContain('<span>&#60;</span><span>b</span><span>&#62;</span>');
  });
});

test('round-trip fails if the printer and the parser disagree', async () => {
  const language = parseLanguage(ML);
  const { print } = language.written;
  language.written.print = (...args) => print.apply(language.written, args).replace(/[()]/g, ' ');
  const { properties } = await check(language, { seed: 's', runs: 50, only: ['round-trip'] });
  expect(properties[0].status).toBe('failed');
});

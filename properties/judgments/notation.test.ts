// List patterns, `not`, `each`, names and extension, and the mistakes that can be made with them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError, LimitError, check, derive, parseLanguage, prove, run } from '../../src/index.js';
import { answers, semantics } from './support.js';

const HEAD = `language n
syntax E ::= Go(List(E)) | Stop | Neg(E) | value Num(Int) | value Done(List(E)) | value Names(List(Name)) | value Flag(Bool)
  | variable Var(Name) | value Lam(x: Name, b: E) binds x in b | value Fun(ps: List(P), b: E) binds ps in b
syntax P ::= P(x: Name, E) declares x
values v, ..vs
state count: Int = 0
rule neg <Neg(Num(n)), count: c> --> <Num(sub(c, n)), count: add(c, 1)>
`;
const load = (text) => parseLanguage(HEAD + text, 'n.sos');

function resultOf(text, items) {
  const language = load(text);
  const [first, ...others] = ['sos', 'pam', 'am'].map((machine) => run(language, `Go([${items}])`, { machine }));
  for (const { status, term, output } of others)
    expect({ status, term, output }).toEqual({ status: first.status, term: first.term, output: first.output });
  return first.status === 'stuck' ? 'stuck' : first.term + first.output;
}

test.each([
  ['rule r Go([.._, x]) --> x', 'Num(1), Num(2)', 'Num(2)'],
  ['rule r Go([..a, Stop, ..b]) --> Done([..b, ..a, ..b])', 'Num(1), Stop, Num(2)', 'Done([Num(2), Num(1), Num(2)])'],
  ['rule r Go([..a, ..a]) --> Done(a)', 'Stop, Num(1), Stop, Num(1)', 'Done([Stop, Num(1)])'],
  ['rule r Go([..vs, Stop, .._]) --> Done(vs)', 'Num(1), Stop, Stop', 'Done([Num(1)])'],
  ['rule r Go(vs) --> Done(vs)', 'Num(1), Stop', 'stuck'],
  [
    'function f(List(E)): List(E)\n f([..a, Stop, .._]) = a\nrule r Go(es) --> Done(f(es))',
    'Num(1), Stop, Stop',
    'Done([Num(1)])',
  ],
  ['rule r not [.._, x, .._, x, .._] = es --- Go(es) --> Num(1)', 'Num(1), Stop', 'Num(1)'],
  ['rule r not [.._, x, .._, x, .._] = es --- Go(es) --> Num(1)', 'Stop, Num(1), Stop', 'stuck'],
  ['rule r not e --> _ --- Go([e]) --> Num(1)', 'Stop', 'Num(1)'],
  ['rule r not e --> _ --- Go([e]) --> Num(1)', 'Neg(Num(1))', 'stuck'],
  ['rule r not(Num(_) = e) --- Go([e]) --> Num(1)', 'Stop', 'Num(1)'],
  [
    'rule r each Num(n) in es, Num(m) in fs: m = add(n, 1) --- Go(es) --> Done(fs)',
    'Num(1), Num(5)',
    'Done([Num(2), Num(6)])',
  ],
  ['rule r each Num(n) in es --- Go([Num(n), ..es]) --> Num(n)', 'Num(1), Num(1), Num(2)', 'stuck'],
  ['rule r each _ in es, _ in [1, 2] --- Go(es) --> Num(0)', 'Stop', 'stuck'],
  [
    'rule r each x in es, x in fs\n each x in [Stop], x in gs --- Go(es) --> Done([..fs, ..gs])',
    'Num(1)',
    'Done([Num(1), Stop])',
  ],
  ['rule r each Num(n) in es: print(show(n)) --- Go(es) --> Num(0)', 'Num(1), Num(2)', 'Num(0)12'],
  [
    "rule r each e in es, e' in fs: e --> e' --- Go(es) --> Done(fs)",
    'Neg(Num(5)), Neg(Num(5))',
    'Done([Num(-5), Num(-4)])',
  ],
  [
    'rule r Go([e]) --> Names([freshName(e, "x1"), ..freeNames(e)])',
    'Lam(x, Go([Var(z), Var(x), Var(y), Var(z)]))',
    'Names([x2, z, y])',
  ],
  [
    'rule r Go([a, b]) --> Flag(alphaEqual(a, b))',
    'Fun([P(x, Stop)], Var(x)), Fun([P(y, Stop)], Var(y))',
    'Flag(true)',
  ],
  ['rule r Go([a, b]) --> Flag(alphaEqual(a, b))', 'Lam(x, Var(y)), Lam(y, Var(y))', 'Flag(false)'],
  [
    'rule r Go([e]) --> substAll(e, ["x", "y"], [Var("y"), Var("x")])',
    'Done([Var(x), Var(y)])',
    'Done([Var(y), Var(x)])',
  ],
  [
    'rule r Go([e]) --> subst(e, "x", Var("y"))',
    'Fun([P(y, Var(x))], Go([Var(x), Var(y)]))',
    "Fun([P(y', Var(y))], Go([Var(y), Var(y')]))",
  ],
  [
    'judgment big(E)\nrule b less(9, n) --- big(Num(n))\nfunction f(List(E)): E\n f(es) = e where [.._, e, .._] = es, big(e)\nrule r Go(es) --> f(es)',
    'Num(1), Num(10), Num(11)',
    'Num(10)',
  ],
])('%s, on %s', (rules, items, expected) => expect(resultOf(rules, items)).toBe(expected));

test('in a run, an undecided goal is a limit, and an unknown in a result an error', () => {
  const far = load('judgment far(E)\nrule far far(Neg(e)) --- far(e)\nrule r far(e) --- Go([e]) --> e');
  expect(() => run(far, 'Go([Stop])')).toThrow(LimitError);
  expect(() => run(far, 'Go([Stop])')).toThrow('`far(Stop)` is undecided');
  expect(() => run(load('judgment any(E)\nrule any any(_)\nrule r any(e) --- Go(_) --> e'), 'Go([])')).toThrow(
    'leaves something unknown',
  );
});

test('the new words are still names', () => {
  const language = parseLanguage(`language old
    syntax E ::= A(context: Int, when: E, declares: Name) binds declares in when | value B(Int)
    function each(Int): Int
      each(hole) =
        judgment where judgment = hole
    function context(Int): Int
      context(
        nondeterministic) =
        nondeterministic
    rule judgment
      not = each(context)
      each = {1: not}
      not1 [1 := no] = each
      nondeterministic = no
      ---
      A(context, _, _) -->
        B(context(nondeterministic))`);
  expect(run(language, 'A(3, B(0), x)').term).toBe('B(3)');
});

test('the longest symbol wins, and forms may share their start', () => {
  const language =
    load(`judgment a(E, E) written "_ <: _"\njudgment b(E, E) written "_ < _"\njudgment c(E, E, E) written "_ < _ is _"
    rule a Stop <: Stop\nrule b Stop < Num(1)\nrule c\nstate < x is x`);
  expect([
    answers(language, 'Stop <: x'),
    answers(language, 'Stop < x'),
    answers(language, 'Stop < Num(2) is x'),
  ]).toEqual([['Stop'], ['Num(1)'], ['Num(2)']]);
});

function expectMistake(marked, message, parse = load) {
  const lines = (HEAD + marked).split('§')[0].split('\n');
  const attempt = () => parse(marked.replace('§', ''));
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(`n.sos:${lines.length}:${lines.at(-1).length + 1}: `);
  expect(attempt).toThrow(message);
}

test.each([
  ['judgment a(E, E) written "_ => _"\njudgment b(E, E) written §"_ ⇒ _"', 'cannot be told from that of `a`'],
  ['judgment a(E, E) written §"_ → _"', 'which is a step'],
  ['judgment a(E, E) written "_ ~ _"\njudgment b(E, E, E) written §"_ ~ _, _"', 'cannot be told from that of `a`'],
  ['judgment a(E, E) written §"_ ~ _ ~ _"', '`a` takes 2 arguments, but its form has 3'],
  ['judgment a(E) written §"⊢ _"', 'starts and ends with a `_`'],
  ['judgment a(E)\njudgment §a(E)', 'there is already a function or judgment `a`'],
  ['judgment a(E, Int) written "_ ⊢ _"\nrule r Stop ⊢ §Stop', '`Stop` has sort `E`, but `Int` is expected'],
  [
    'judgment a(E, Int) written "_ ⊢ _"\nrule r §Stop ⊢* 1 --- Stop ⊢ 1',
    'only a judgment between two terms of one sort has a closure',
  ],
  ['judgment a(E)\nrule r §a(x, y)', '`a` takes 1 argument'],
  ['judgment a(E)\nrule r §x --> y --- a(x)', 'cannot take a step'],
  ['judgment a(E)\nrule r §print("") --- a(x)', 'may read or print'],
  ['judgment a(E)\nrule r Go([e]) --> Flag(§a(e))', 'is a judgment, which has no result'],
  ['rule r §not x = e, x = e --- Go([e]) --> x', 'unbound variable `x`'],
  ['rule r each x in §xs --- Go(_) --> Stop', 'unbound variable `xs`'],
  ['rule r Go([§vs]) --> Stop', 'a list of values'],
  ['context C ::= Neg(C) | Go([C, §C])', 'at exactly one place'],
  ['context C ::= Neg(C)\nrule r Go([§D[x]]) --> x', 'unknown context `D`'],
  ['context C ::= Neg(C)\nrule r Go([§C[P(x, e)]]) --> e', 'no frames of `C` lead from a `E` to a `P`'],
  ['context §Stop ::= hole', 'is a constructor'],
  ['evaluate in §C', 'unknown context `C`'],
  ['syntax T ::= Pair(a: E) when §a', 'mark it `value`'],
  ['syntax T ::= §... | U', 'but no sort `T` is'],
  ['drop rule §neg', 'no rule `neg` is inherited'],
])('a mistake is named and placed in %j', (marked, message) => expectMistake(marked, message));

describe('warnings', () => {
  const warningsOf = async (text) => (await check(load(text), { runs: 1, only: ['examples'] })).warnings;

  test.each([
    [
      'judgment a(E)\nrule a a(Stop)\njudgment b(E)\nrule b a(Num(n)) --- b(Stop)',
      'the rule `b` can never apply, since its premise `a(Num(n))` cannot hold',
    ],
    ['judgment a(E)\nrule a a(e) --- a(Neg(e))', 'the rule `a` can never apply'],
    ['judgment a(E)\nrule r a(e) --- Go([e]) --> e', 'the rule `r` can never apply'],
    [
      'judgment a(E, E)\nrule s a(Stop, Stop)\nrule a a(body, Stop) --- a(Neg(bdoy), Stop)',
      '`bdoy` occurs only once; did you mean `body`?',
    ],
    [
      "judgment a(E, E)\nrule s a(Stop, Stop)\nrule a a(e, f') --- a(Neg(e), f)",
      "`f` occurs only once; did you mean `f'`?",
    ],
    ['rule r Go(v) --> Done(v)', 'declare `values ..v`'],
  ])('of %j', async (text, warning) => expect(await warningsOf(text)).toEqual([expect.stringContaining(warning)]));

  test.each(['subtyping', 'tuples', 'natural'])('%s has none', async (name) => {
    expect((await check(semantics(name), { runs: 1, only: ['examples'] })).warnings).toEqual([]);
  });
});

describe('extension', () => {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-extends-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const save = (name, text) => writeFileSync(join(folder, name), text);
  const child = (text, base = 'base.sos') =>
    parseLanguage(`language child extends "${base}"\n${text}`, join(folder, 'child.sos'));
  save(
    'base.sos',
    `language base
    syntax E ::= Size(E) | value Num(Int)
    include "typing.sos"
    function size(E): Int
      size(Size(e)) = add(1, size(e))
      size(_) = 1
    rule size Size(e) --> Num(size(e))
    property sized
      equal(e, e)
      ---
      e has t`,
  );
  save(
    'typing.sos',
    'judgment typed(E, Bool) written "_ has _"\nrule t-size e has t --- Size(e) has t\nrule t-num Num(_) has true',
  );

  test('inherited rules, functions and properties see what is added', async () => {
    const language = child(
      'syntax E ::= ... | value Big\nfunction size(E): Int\n  size(Big) = 9\n  ...\ninclude "typing.sos"',
    );
    expect(run(language, 'Size(Size(Big))').term).toBe('Num(10)');
    const { properties } = await check(language, { seed: 'a', runs: 50, only: ['sized'] });
    expect(properties[0].counterexample.program).toBe('Big');
  });

  test('a name that is inherited is replaced or dropped', async () => {
    const language = child(
      'rule t-num Num(0) has false\ndrop rule t-size\ndrop property sized\nfunction size(E): Int\n size(_) = 7',
    );
    expect([answers(language, 'e has t'), run(language, 'Size(Num(0))').term]).toEqual([['Num(0) ; false'], 'Num(7)']);
    await expect(check(language, { only: ['sized'] })).rejects.toThrow('has no property `sized`');
  });

  test('rules keep the file that they are written in', async () => {
    const { rules } = await check(child('rule more Size(_) has false'), { runs: 1, only: ['examples'] });
    expect(rules.map(({ name, file }) => `${name} ${file}`)).toEqual([
      'size base.sos',
      't-size typing.sos',
      't-num typing.sos',
      'more child.sos',
    ]);
    expect(derive(child(''), { stage: 'sos', format: 'latex' })).toContain('\\mathrel{\\textbf{has}}');
  });

  test('mistakes are named', () => {
    save('child.sos', 'language child extends "other.sos"');
    save('other.sos', 'language other extends "child.sos"');
    expect(() => child('', 'other.sos')).toThrow(
      /other.sos:1:24: `extends` goes in a cycle: .*child.sos extends .*other.sos extends .*child.sos/,
    );
    expect(() => child('', 'none.sos')).toThrow(/child.sos:1:24: cannot read/);
    expect(() => child('rule size Num(1) has true')).toThrow(
      /child.sos:2:6: `size` is a rule of the judgment `typed`, and would replace one of the step relation/,
    );
    expect(() => child('syntax E ::= Other')).toThrow('write `E ::= ... | …`');
    expect(prove(child('rule t-num Num(_) has false'), 'Num(1) has true').answer).toBe('no');
  });
});

test('after a space, a bracket begins the next premise unless it is an update', () => {
  const language = parseLanguage(`language brackets
    syntax Exp ::= value Unit
    judgment small(Int)
    judgment first(List(Int), Map(Int, Int), Map(Int, Int))
    rule small  small(1)
    rule first  small(n)  [n, .._] = ns  ---  first(ns, m, m [n := n])`);
  expect(answers(language, 'first([1, 2], {}, m)')).toEqual(['{1: 1}']);
});

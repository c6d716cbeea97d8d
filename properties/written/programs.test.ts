import { describe, expect, test } from 'vitest';
import { parseLanguage } from '../../src/index.js';
import { sourceOf } from '../../src/syntax/source.js';
import { briefTerm } from '../../src/term/brief.js';
import { ML, syntaxOf } from './support.js';

const { language, read, write } = syntaxOf(ML);

test.each([
  ['(λx:int. x) 0', 'App(Lam(x, Number, Var(x)), Num(0))'],
  ['1 + 2 * 3 - 4', 'Sub(Add(Num(1), Mul(Num(2), Num(3))), Num(4))'],
  ['1 - (2 - 3)', 'Sub(Num(1), Sub(Num(2), Num(3)))'],
  ['a; b; c', 'Seq(Var(a), Seq(Var(b), Var(c)))'],
  ['(a ≤ b) ≤ c', 'Less(Less(Var(a), Var(b)), Var(c))'],
  ['f a (g b)', 'App(App(Var(f), Var(a)), App(Var(g), Var(b)))'],
  ['f (λx:int. x)', 'App(Var(f), Lam(x, Number, Var(x)))'],
  ['1 + λx:int. x + 2', 'Add(Num(1), Lam(x, Number, Add(Var(x), Num(2))))'],
  ['1 * (λx:int. x) + 2', 'Add(Mul(Num(1), Lam(x, Number, Var(x))), Num(2))'],
  ['λf:(int → int) → int → int. f', 'Lam(f, Arrow(Arrow(Number, Number), Arrow(Number, Number)), Var(f))'],
  ['f (-1)', 'App(Var(f), Num(-1))'],
  ['f - 1', 'Sub(Var(f), Num(1))'],
  ['1 - -1', 'Sub(Num(1), Num(-1))'],
  ['- 1', 'Neg(Num(1))'],
  ['-f x!', 'Neg(App(Var(f), Fact(Var(x))))'],
  ['{}', 'Tuple([])'],
  ['{1, "a\\n", true}', 'Tuple([Num(1), Text("a\\n"), Flag(true)])'],
  ['Trace(x, [1 + 2])', 'Trace(x, [Add(Num(1), Num(2))])'],
  ['let letter = 1 in inner', 'Let(letter, Num(1), Var(inner))'],
  ['let `in` = Big in `a b`', 'Let(in, Var("Big"), Var("a b"))'],
])('%s', (text, term) => expect([read(text), write(term)]).toEqual([term, text]));

test.each([
  ['\\x:int -> int. x <= 1', 'λx:int → int. x ≤ 1'],
  ['lambda x:int.x', 'λx:int. x'],
  ['f -1', 'f - 1'],
  ['2 × 3 − 1', '2 * 3 - 1'],
  ['((1)) # one\n + /* and\n */ 2 // two', '1 + 2'],
])('%j is %s', (text, usual) => expect(read(text)).toBe(read(usual)));

test.each([
  ['1 +\n  )', 'p:2:3: expected a term of sort `Exp`, but found `)`'],
  ['let in = 1 in 2', 'p:1:5: expected a name, but found `in`, which is a keyword'],
  ['λx. x', 'p:1:3: expected `:`, but found `.`'],
  ['1 +', 'p:1:3: expected a term of sort `Exp`, but found the end'],
  ['', 'p:1:1: expected a term of sort `Exp`'],
  ['a ≤ b ≤ c', /p:1:7: .*round brackets must say which comes first/],
  ['f λx:int. x', /p:1:3: .*needs round brackets here/],
  ['1 $ 2', /p:1:3: .*but found `\$`/],
  ['1 /* 2', 'p:1:3: this comment is never closed'],
  ['"a', 'p:1:1: this " is not closed on its line'],
  ['"\\q"', 'p:1:1: this has a bad escape'],
  ['1 + @2', 'p:1:5: `Loc` is made only by rules'],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));

test('each constructor has its span, without the brackets around it', () => {
  const { at, args } = language.written.parse(sourceOf('p', '(1 +\n 22) * x'), language.program);
  expect([at, args[0].at, args[0].args[1].at].map((span) => Object.values(span))).toEqual([
    [1, 1, 2, 9],
    [1, 2, 2, 4],
    [2, 2, 2, 4],
  ]);
});

describe('sorts within sorts', () => {
  const imp = syntaxOf(`language imp
syntax Stmt ::= Assign(Name, Exp) written "_ := _" level 9 | Do(Exp) written "_" | Seq(Stmt, Stmt) written "_; _" right 1
  | While(Exp, List(Stmt)) written "while (_) { _ }" separated ","
syntax Exp ::= Var(Name) written "_" | Or(Exp, Exp) written "_ or _" left 2 | Cast(Name, Exp) written "(_) _" right 3`);

  test('precedence counts only where two forms can meet', () => {
    expect(imp.write('Assign(x, Or(Var(a), Var(b)))')).toBe('x := a or b');
  });

  test('a term that is cut for a message is whole if it is short', () => {
    const { written, program } = imp.language;
    expect(briefTerm(written.parse(sourceOf('p', 'while (a) { b }'), program))).toBe('while (a) { b }');
  });

  test('brackets around a term of two sorts at once are no ambiguity', () => {
    expect(imp.read('((x)); (y := (z))')).toBe('Seq(Do(Var(x)), Assign(y, Var(z)))');
  });

  test('a form may need more than one token to be told from another', () => {
    expect(imp.read('x := (a) b or (c)')).toBe('Assign(x, Or(Cast(a, Var(b)), Var(c)))');
  });
});

test('a typeset minus is a minus', () => {
  const { read, write } = syntaxOf(ML.replace('"_ - _"', '"_ − _"'));
  expect([read('f -1'), write('Sub(Num(-1), Num(-1))')]).toEqual(['Sub(Var(f), Num(1))', '-1 − -1']);
});

describe('at load time', () => {
  const load = (forms) => () => parseLanguage(`language l\nsyntax E ::= X written "x" | ${forms}`);

  test.each([
    ['Add(E, E) written "_ + _"', /`x \+ x \+ x` has two readings, `Add\(.*` and `Add\(.*`left`, `right` or `level`/],
    [
      'If(E, E) written "if _ then _" right 1 | Or(E, E, E) written "if _ then _ else _" right 1',
      /`if x then if x then x else x` has two/,
    ],
    ['A(Int) written "_" | B(Int) written "_"', /has two readings, `[AB]\(\d\)` and `[AB]\(\d\)`/],
    ['Zero written "0" | Num(Int) written "_"', /`0` has two readings/],
    ['Tuple(List(E)) written "(_)" separated ","', /`\(x\)` has two readings/],
    ['Same(E) written "_"', /`x` has two readings/],
    ['Add(E, E) written "_ +" left 1', '`Add` has 2 fields, but its form has 1 `_`'],
    ['Not(E) written "(_"', 'must pair up'],
    ['Nil written " "', 'cannot be empty'],
    ['Not(E) written "!_" separated ","', '`Not` has no list'],
    ['Not(E) written "!_" left', 'a number for the precedence'],
    ['Not(E) written "!_" left 1 right 2', 'already has a precedence'],
  ])('%s is refused', (forms, message) => expect(load(forms)).toThrow(message));
});

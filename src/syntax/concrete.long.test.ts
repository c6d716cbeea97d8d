import { expect, test } from 'vitest';
import { loadLanguage, run } from '../index.js';
import { opened } from '../api/language.js';
import { equal } from '../term/compare.js';
import { printTerm } from '../term/print.js';
import { size, subterms } from '../term/walk.js';
import { parseProgram, printConcrete } from './concrete.js';
import { sourceOf } from './source.js';

const imp = await loadLanguage('imp');
const parse = (text) => parseProgram(opened(imp), sourceOf('p.imp', text));

test.each([
  ['b := prec < 5 + -1', 'Assign(b, Less(Var(prec), Add(Num(5), Num(-1))))'],
  ['if b then write "("; write left;', 'Seq(If(Var(b), Write(Text("(")), Skip), Write(Var(left)))'],
  ['if a then if b then skip else x := 1', 'If(Var(a), If(Var(b), Skip, Assign(x, Num(1))), Skip)'],
  ['while true do (skip; iffy := read) # why', 'While(Flag(true), Seq(Skip, Assign(iffy, Read)))'],
  ['print("a"); print := 1 + 2 + é', 'Seq(Write(Text("a")), Assign(print, Add(Add(Num(1), Num(2)), Var(é))))'],
])('IMP reads %s', (text, term) => {
  expect(printTerm(parse(text))).toBe(term);
});

test.each([
  ['x := 1\ny := 2', 'p.imp:2:1: expected `+`, `;`, `<` or the end of the file, but found `y`'],
  ['if x write 1', 'p.imp:1:6: expected `+`, `<` or `then`, but found `write`'],
  ['write "a', 'p.imp:1:7: this string has no closing `"` on its line'],
])('IMP refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('IMP prints blocks indented', () => {
  const text = 'while i < n do (\n  s := s + (i + 1);\n  if c then (if d then skip) else write "a"\n);\nskip';
  expect(printConcrete(opened(imp), parse(text))).toBe(text);
});

test('a program of 50,000 statements is read, located, printed and run', () => {
  const text = `x := 0;\n${'x := x + 1;\n'.repeat(50_000)}write x`;
  const term = parse(text);
  expect(new Set(subterms(term).flatMap((subterm) => subterm.at ?? [])).size).toBe(size(term));
  expect(equal(parse(printConcrete(opened(imp), term)), term)).toBe(true);
  expect(run(imp, { file: 'p.imp', text }).output).toBe('50000');
});

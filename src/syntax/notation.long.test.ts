import { expect, test } from 'vitest';
import { freeOccurrences, subst } from '../term/binding/scope.js';
import { equal } from '../term/compare.js';
import { printTerm } from '../term/print.js';
import { name } from '../term/term.js';
import { size } from '../term/walk.js';
import { languageFrom } from '../lower/load.js';
import { readTerm } from './notation.js';
import { sourceOf } from './source.js';

const language = languageFrom(
  sourceOf(
    'test.sos',
    `language test
     syntax E ::= variable Var(Name) | Pair(E, E) | Lam(x: Name, body: E) binds x in body | Num(Int) | Flag(Bool)
       | Text(String) | Items(List(E)) | Table(Map(Name, Int)) | Nil | runtime Loc(Int)
     signal Oops`,
  ),
);
const read = (text, options) => readTerm(language, sourceOf('p.term', text), options);

test.each([
  'Pair(Num(-123456789012345678901234567890), Flag(false))',
  'Text("a\\n\\"\\\\ # → 😀\\ud800")',
  "Items([Var(σ'), Var(state), Nil, Items([])])",
  'Items([Var("X"), Var("a b"), Var(""), Var("true"), Var("x₁"), Var("e\u0301")])',
  'Table({a: 1, b: 2})',
])('%s prints as it is read', (text) => expect(printTerm(read(text))).toBe(text));

test.each([
  ['# note\nPair(\n  Var("x"),\n  Var(y₁′))\n', "Pair(Var(x), Var(y1'))"],
  ['Table({b: 1, a: 2})', 'Table({a: 2, b: 1})'],
  ['Table({a: 1}[a := 2][b := 3])', 'Table({a: 2, b: 3})'],
  ['Items([Nil, ..[Num(1), ..[]]])', 'Items([Nil, Num(1)])'],
])('%j is %s', (text, plain) => expect(printTerm(read(text))).toBe(plain));

test.each([
  ['', '1:1: expected a term of sort `E`, but found the end of the file'],
  ['Nil Nil', '1:5: expected the end of the term, but found `Nil`'],
  ['Nil;', '1:4: unexpected `;`'],
  ['Var($)', '1:5: unexpected `$`'],
  ['Pair(Nil,\n  Nmu(1))', '2:3: unknown constructor `Nmu`; did you mean `Num`?'],
  ['nil', '1:1: a constructor starts with a capital; did you mean `Nil`?'],
  ['Pair(Nil)', '1:1: `Pair` takes 2 arguments (E, E), but is given 1'],
  ['Num(1, 2)', '1:1: `Num` takes 1 argument (Int), but is given more'],
  ['Num("1")', '1:5: this string has sort `String`, but `Int` is expected here'],
  ['Var(X)', '1:5: a name that starts with a capital is written as a string: "X"'],
  ['Items([..[], Nil])', '1:12: expected `]`, but found `,`'],
  ['Table({a: 1, b: 2, "a": 3})', '1:20: this key is already in the map'],
  ['Loc(1)', '1:1: `Loc` is made only by rules'],
  ['Oops', '1:1: `Oops` is made only by rules'],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(`p.term:${message}`));

test('results may hold what only rules make', () => {
  expect(printTerm(read('Items([Loc(1), ..Oops])', { runtime: true }))).toBe('Items([Loc(1), ..Oops])');
});

test('size counts declared constructors, and equality ignores positions', () => {
  expect(size(read('Items([Num(1), Table({a: 1})])'))).toBe(3);
  expect(read('\n Num(1)').at).toEqual({ line: 2, column: 2, endLine: 2, endColumn: 8 });
  expect(equal(read('Num(1)'), read('\n Num(1)'))).toBe(true);
});

test('a program 100,000 deep is read, printed, compared and substituted into', () => {
  const depth = 100_000;
  const nested = (core) =>
    Array.from({ length: depth }, (_, i) => `Pair(Var(y${i}), `).join('') + core + ')'.repeat(depth);
  const term = read(nested('Lam(z, Var(x))'));
  expect(size(term)).toBe(2 * depth + 2);
  expect(freeOccurrences(term).length).toBe(depth + 1);
  expect(printTerm(term) === nested('Lam(z, Var(x))')).toBe(true);
  expect(equal(subst(term, name('x'), read('Var(z)'), language.program), read(nested("Lam(z', Var(z))")))).toBe(true);
});

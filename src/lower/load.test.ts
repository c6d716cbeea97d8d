import { describe, expect, test } from 'vitest';
import { InputError, parseLanguage } from '../index.js';

const BASE = `language calc
syntax Exp ::= Add(left: Exp, right: Exp) | Var(Name) | value Num(Int)
signal Error
state env: Map(Name, Exp) = {}
values v
signals g
rule sum Add(Num(m), Num(n)) --> Num(add(m, n))
`;

/** Loads a text in which `§` marks the place that must be blamed. */
function expectMistake(marked, message) {
  const before = marked.slice(0, marked.indexOf('§')).split('\n');
  const load = () => parseLanguage(marked.replace('§', ''), 'calc.sos');
  expect(load).toThrow(InputError);
  expect(load).toThrow(`calc.sos:${before.length}:${before.at(-1).length + 1}: ${message}`);
}

describe('a mistake is named and placed', () => {
  test.each([
    ['§', 'expected `language NAME` at the start of the file, but found the end of the file'],
    ['§syntax S ::= A', 'expected `language NAME` at the start of the file'],
    ['§language\nsyntax S ::= A', 'expected the name of the language'],
    ['language §empty', 'a language needs at least one `syntax` declaration'],
    ['language l\nsyntax §S ::= runtime A', 'there is no program: every `S` needs a `runtime` constructor'],
  ])('in the file %j', expectMistake);

  test.each([
    // Characters.
    ['rule r Var(x) §-> Num(1)', 'the step arrow is written `-->`'],
    ["rule r\n  a --> a'\n  b §=> b'\n  ---\n  Add(a, b) --> a'", 'the step arrow is written `-->`'],
    ['rule r Var(x) --> Num(1)§;', 'unexpected `;`; nothing ends a line, and a comment starts with `#`'],
    ['§// note', 'unexpected `/`; nothing ends a line, and a comment starts with `#`'],
    ['rule r Var(§"x) --> Num(1)', 'this string has no closing `"` on its line'],
    ['rule r Var(§“x”) --> Num(1)', '`“` is a curly quote'],
    ["rule r Var(§'x') --> Num(1)", 'unexpected `\'`; a string is written between `"`'],
    ['rule r Var(§"\\q") --> Num(1)', 'this string has a bad escape'],
    ['rule r Var(x) --> Num(1 §+ 2)', 'unexpected `+`; arithmetic is written with functions'],
    ["rule r\n  a --> a'\n  §--\n  Add(a, b) --> a'", "unexpected `-`; a rule's bar is three or more dashes"],
    ['rule r Var(§_x) --> Num(1)', 'a variable starts with a letter, and `_` stands alone'],
    ['§\u0007', 'unexpected character U+0007'],
    // Grammar.
    ['§rul add-left\n  Var(x) --> Num(1)', 'expected a declaration, but found `rul`; did you mean `rule`?'],
    ['syntax T ::= A\n§Rule a-b Var(x) --> Num(1)', 'expected a declaration, but found `Rule`; did you mean `rule`?'],
    ['total §total', 'expected a declaration, but found `total`; a keyword must be first on its line'],
    ['§language other', 'a file defines one language'],
    ['syntax T §= A', 'expected `::=`, but found `=`'],
    ['syntax §t ::= A', 'expected a sort, which starts with a capital, but found `t`'],
    [
      'syntax T ::= §vaule A',
      'expected a constructor, which starts with a capital, but found `vaule`; did you mean `value`?',
    ],
    ['syntax T ::= A\n  §B', 'expected `|` between constructors'],
    ['syntax T ::= A\n  §value B', 'expected `|` between constructors'],
    ['state n: §Int', 'expected `=` and the first value'],
    ['rule\n  §Var(x) --> Num(1)', 'expected the name of the rule'],
    [
      'rule r Var(x) --> Num(§1\nrule s Var(x) --> Num(2)',
      'expected `,` or `)`, but found the start of a `rule` declaration',
    ],
    ["rule r\n  a --> a'\n  §Add(a, b) --> a'", 'expected a bar `---` between the premises and this conclusion'],
    ['rule r <Var(x), m§> --> Num(1)', 'expected `:` (a configuration is written `<term, component: x>`)'],
    ['rule r §Var(x) = Num(1)', "a rule's conclusion is one step"],
    ['function f(Int) §Int', 'expected `:` and the sort of the result'],
    [
      'function size(Exp): Int\n  §sise(_) = 1',
      'expected a clause `size(…) = …`, but found `sise`; did you mean `size`?',
    ],
    // Declarations.
    ['syntax T ::= A(§Epx)', 'unknown sort `Epx`; did you mean `Exp`?'],
    ['syntax T ::= A(§Integer)', 'unknown sort `Integer`; did you mean `Int`?'],
    ['syntax T ::= A(§Map(Int))', '`Map` takes 2 sorts, but is given 1'],
    ['syntax §Int ::= A', '`Int` is a built-in sort'],
    ['syntax §Exp ::= A', 'there is already a sort `Exp`, on line 2'],
    ['syntax T ::= §Num(Int)', 'there is already a constructor `Num`, on line 2'],
    ['syntax T ::= A(x: Int, §x: Int)', 'there is already a field `x`, on line 8'],
    ['rule §sum Var(x) --> Num(1)', 'there is already a rule `sum`, on line 7'],
    ['syntax §T ::= A(T) | B(T, T)', '`T` has no finite term'],
    ['syntax T ::= variable §A(String)', 'a `variable` constructor has exactly one field, a `Name`'],
    ['syntax T ::= A(x: Name, body: Exp) binds x in §bdoy', '`A` has no field `bdoy`; did you mean `body`?'],
    [
      'syntax T ::= A(x: Int, e: Exp) binds §x in e',
      'only a `Name`, a `List(Name)` or a sort whose constructors say `declares` can be bound',
    ],
    ['signal §value Stop', 'a signal cannot be marked `value`'],
    ['program §Int', '`Int` is built in; name a sort declared by `syntax`'],
    ['expressions §Expr', 'unknown sort `Expr`; did you mean `Exp`?'],
    ['state n: Int = §div(1, 0)', 'a call in this first value has no result'],
    ['state s: String = §readLine()', 'a first value cannot read or print'],
    // Names and sorts.
    ['rule r Var(x) --> §Nmu(1)', 'unknown constructor `Nmu`; did you mean `Num`?'],
    ['state b: Bool = §True', 'unknown constructor `True`; did you mean `true`?'],
    ['rule r Var(x) --> Num(§lenght("a"))', 'unknown function `lenght`; did you mean `length`?'],
    ['rule r <Var(x), §evn: m> --> Num(1)', 'unknown state component `evn`; did you mean `env`?'],
    ['rule r §Add(a) --> a', '`Add` takes 2 arguments (Exp, Exp), but is given 1'],
    ['rule r Var(x) --> Num(§neg(1, 2))', '`neg` takes 1 argument (Int), but is given 2'],
    ['rule r Var(x) --> §1', '`1` has sort `Int`, but `Exp` is expected here'],
    ['rule r Add(a, b) --> Num(add(§a, b))', '`a` has sort `Exp`, but `Int` is expected here'],
    ['rule r Var(x) --> §add(1, 2)', 'the result of `add` has sort `Int`, but `Exp` is expected here'],
    ['rule r §less(a, b) --- Add(a, b) --> a', '`less` works on Int or String, not on `Exp`'],
    ['rule r Var(x) --> §subst(Num(1), x, Num(2))', '`subst` needs a constructor of `Exp` that is marked `variable`'],
    ["rule r Add(a, b) --> §a'", "unbound variable `a'`: no pattern before it binds it; did you mean `a`?"],
    ['rule r <Var(x), env: _[§y := v]> --> v', 'unbound variable `y`: the key of a map pattern must be a constant'],
    ['rule r Var(x) --> §_', '`_` can stand only in a pattern'],
    ['rule r Add(§num(n), b) --> b', 'a call cannot stand in a pattern; did you mean `Num`?'],
    ['rule r <Var(x), env: §{}> --> Num(1)', '`{…}` cannot be a pattern'],
    // Steps.
    ['rule r §Num(n) --> Num(0)', '`Num` is a value; values and signals never step'],
    ['rule r §Error --> Num(0)', '`Error` is a signal'],
    ['rule r §v --> e --- Add(v, b) --> e', '`v` matches only a value'],
    ['rule r §x --> y --- Var(x) --> Var(y)', 'no constructor of `Name` has a rule, so its terms are values'],
    ['rule r §a -->* v --- Add(a, b) --> v', '`-->*` can be used only in a property'],
    ['rule r §stuck(a) --- Add(a, b) --> b', '`stuck` can be used only in a property'],
    ['function f(Exp): Exp\n  f(a) = b where §a --> b', 'a function cannot take a step'],
    ['property §p g != Num(1)', 'no pattern binds `g`, and there is no source term for it to range over'],
  ])('in %j', (text, message) => expectMistake(BASE + text, message));

  test.each([
    // From K.
    ['syntax T ::= Exp §"+" Exp', 'concrete syntax goes in a `grammar` file'],
    ['syntax T ::= A(Exp) §[strict]', 'for `strict`, write a `context` with a frame for each position'],
    ['syntax T ::= Int | A\nstate t: T = §1', '`| Int` declares a constant, so give it a constructor'],
    ['§configuration <k> x </k>', 'declare each component as `state name: Sort = term`'],
    ['§imports INT', 'write `include "FILE"`'],
    ['§endmodule', 'nothing closes a language'],
    ['rule Var§(x) --> Num(1)', 'write `rule NAME`'],
    ['rule §[r]: Var(x) --> Num(1)', 'write `rule NAME`, with no brackets or colon'],
    ['rule r Add(a, b) --> a requires §a != b', 'a side condition is a premise: write it above the bar'],
    ['rule r Add(a§:Exp, b) --> b', 'variables get their sorts from where they stand'],
    ['rule r Add(§E1, E2) --> E1', 'a variable starts with a small letter'],
    ['rule r a §=/= b --- Add(a, b) --> a', 'is written `!=`'],
    ['rule r <Var(x), env: m> --> <Num(1), env: m[x §|-> Num(1)]>', 'a map is updated with `m[k := a]`'],
    ['rule r <Var(x), env: m> --> m[x§]', 'look a key up with the premise `_[k := a] = m`'],
    ['state s: Map(Int, Int) = §.Map', 'the empty map is `{}`'],
    // From Redex, ML and Haskell.
    ['syntax T ::= §(A Exp Exp)', 'a constructor is declared as in `Add(Exp, Exp)`'],
    ['syntax T ::= A §Exp Exp', 'a constructor is declared as in `Add(Exp, Exp)`'],
    ['syntax T ::= A(§[Exp])', 'a list is `List(S)`'],
    ['syntax T ::= A(Exp §...)', 'a sequence has the sort `List(S)`'],
    ['context E ::= §Hole', 'a frame is a constructor with `E` at exactly one place'],
    ['rule r\n  §(Add a b) --> a', 'a constructor comes before its parentheses'],
    ['rule r\n  Add §a b --> a', 'a constructor comes before its parentheses'],
    ['rule r Add(a, b) --> a\n  §where a != b', 'a side condition is a premise'],
    ['rule r is§-value(a) --- Add(a, b) --> a', "only a rule's name may hold a dash"],
    ['rule r a =§= b --- Add(a, b) --> a', 'write `a = b`'],
    ['rule r Add(a, b,§) --> a', 'no comma follows the last item'],
    ['rule r Add(Num(m), Num(n)) --> Num(§plus(m, n))', 'did you mean `add`?'],
    ['function f(§n: Int): Int', 'a function lists only sorts'],
    ['function f(Int) §-> Int', 'the sort of the result follows `:`'],
    ['function f(Int): Int\n  f(n) = n §when less(n, 0)', "a clause's condition follows `where`"],
    ['function f(List(Int)): Int\n  f(x §:: r) = x', 'a list with a head and a tail is `[x, ..rest]`'],
    ['function f(List(Int)): Int\n  f([x, §...r]) = x', 'the rest of a list is `..rest`'],
    // From a paper.
    ['§T ::= A', 'a sort is declared by `syntax S ::= …`'],
    ['syntax T ::= A(Exp§*)', 'a sequence has the sort `List(S)`'],
    ["rule r\n  a --> a'\n  --- §(E-Add)\n  Add(a, b) --> a'", 'not beside the bar'],
    ["rule r\n  a --> a'\n  --- §E-Add\n  Add(a, b) --> a'", 'not beside the bar'],
    ["rule r\n  a --> a'\n  --- §[add]\n  Add(a, b) --> a'", 'not beside the bar'],
    ["rule r\n  a --> a'\n  §_____\n  Add(a, b) --> a'", "a rule's bar is three or more dashes"],
    ['rule r n §< 0 --- Add(Num(n), b) --> b', 'compare with `less(a, b)` or `lessEq(a, b)`'],
    ['rule r n §≤ 0 --- Add(Num(n), b) --> b', 'compare with `less(a, b)` or `lessEq(a, b)`'],
    ['rule r Add(a, b) §⇓ a', 'declare one, as in `judgment evaluates'],
    ['rule r t §⊢ a --- Add(a, b) --> a', 'declare one, as in `judgment hasType'],
    ['rule r Add(a, b) --> a[b§/x]', 'substitution is `subst(term, name, replacement)`'],
    ['rule r Var(x)§, m --> Num(1), m', 'a configuration is written `<term, component: x>`'],
    ['rule r <Var(x), env: m> --> §m(x)', '`m` is a variable, not a function; look a key up'],
    ['rule r <Var(x), §store: m> --> Num(1)', 'declare it with `state store: Sort = term`'],
    ['rule r has(§env, x) --- Var(x) --> Num(1)', 'to read the state, match it on the left'],
    ['rule r Var(x) --> §1', 'did you mean `Num(…)`?'],
    ['rule r Add(a, b) --> Num(add(§a, b))', 'match it as `Num(a)`'],
    ['state s: Map(Int, Int) = {1: 2, §01: 3}', 'this key is already in the map'],
    ['rule r Var(x) --> <Num(1), env: {x: Num(1), §x: Num(2)}>', 'this key is already in the map'],
  ])('and the fix is given, in %j', (text, fix) => {
    expectMistake(BASE + text, '');
    expect(() => parseLanguage(BASE + text.replace('§', ''))).toThrow(fix);
  });
});

test('a term too deep for a rule is refused, not overflowed', () => {
  const long = `[${'1, '.repeat(400)}..`;
  expect(() => parseLanguage(`${BASE}state s: Int = ${'neg('.repeat(20_000)}`)).toThrow('nested more than 500 deep');
  expect(() => parseLanguage(`${BASE}state s: List(Int) = ${long.repeat(50)}[]${']'.repeat(50)}`)).toThrow(
    'nested more than 500 deep',
  );
});

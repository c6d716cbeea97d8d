// The `.sos` format, seen through what its programs do.
import { describe, expect, test } from 'vitest';
import { parseLanguage, run } from '../index.js';
import { printTerm } from '../term/print.js';
import { languageFrom } from './load.js';
import { sourceOf } from '../syntax/source.js';

const load = (text) => languageFrom(sourceOf('test.sos', `language test\n${text}`));
const outcome = (text, program, input = '') =>
  run(parseLanguage(`language test\n${text}`), program, { machine: 'sos', input, maxSteps: 1000 });

/** What `term` gives as a term of `sort`, or `undefined` if it has no result. */
function evaluate(sort, term, declarations = '') {
  const result = outcome(`syntax Main ::= Go | value Is(${sort})\n${declarations}\nrule go Go --> Is(${term})`, 'Go');
  return result.status === 'stuck' ? undefined : result.term.slice('Is('.length, -1);
}

describe('lexical rules', () => {
  const SUM = 'syntax E ::= Add(E, E) | value N(Int)\nstate env: Map(Name, Int) = {}\nvalues v\n';

  test.each([
    ['comments', 'rule r # Add(_, _) --> N(0)\n Add(_, b) # why\n --> b'],
    ['a name on the next line', 'rule\n  add-right\n  Add(_, b) --> b'],
    ['a name of digits and marks', "rule 1-E_Add' Add(_, b) --> b"],
    ['a keyword as a name', 'rule total Add(_, b) --> b'],
    ['a bar with no premises', 'rule r\n ------\n Add(_, b) --> b'],
    ['no spaces', 'rule r c=b---Add(_,b)-->c'],
    ['a bracket on a new line', 'rule r\n l = [b]\n [c] = l\n ---\n Add(_, b) --> c'],
    ['other scripts', "rule r Add(σ, 値'') --> 値''"],
    ['subscripts', 'rule r Add(v₁, v₂) --> v2'],
    ['a prime on either side of a subscript', "rule r Add(e′₁, e″₂) --> e2''"],
    ['paper symbols', 'rule r\n a ≠ b′\n ───\n ⟨Add(a, b\'), env: ρ⟩ → ⟨b′, env: ρ["x" ↦ 1]⟩'],
    ['a long arrow and a decomposed ≠', 'rule r a =\u0338 b --- Add(a, b) ⟶ b'],
    ['keywords as variables', 'rule r\n state = total\n rule != state\n ---\n Add(rule, total) --> state'],
    ['marks as variables', 'rule r\n value = binds\n in = value\n ---\n Add(then, binds) --> in'],
    ['a keyword as a function', 'function state(E): E\n state(where) = where\nrule r Add(_, b) --> state(b)'],
  ])('%s', (_, rules) => expect(outcome(SUM + rules, 'Add(N(1), N(2))').term).toBe('N(2)'));

  test('keywords and marks are good field names', () => {
    const { constructors } = load(
      'syntax S ::= C(\n state: Name,\n total: Int, value: Int, in: Int) binds state in in',
    );
    expect(constructors.get('C').fields.map(({ name }) => name)).toEqual(['state', 'total', 'value', 'in']);
    expect(constructors.get('C').binders).toEqual([{ names: 0, scope: [3], sort: undefined }]);
  });

  test('constructors and sorts are separate name spaces', () => {
    expect(evaluate('T', 'Bool(true)', 'syntax T ::= Bool(Bool) | T')).toBe('Bool(true)');
  });
});

describe('declarations', () => {
  test('come in any order, and the first sort is the default for programs', () => {
    const text = 'rule r Go --> Done\ntotal\nexpressions E\nsyntax E ::= X\nsyntax S ::= | Go | value Done';
    expect(load(text)).toMatchObject({ total: true, program: { name: 'E' }, expressions: [{ name: 'E' }] });
    expect(outcome(`${text}\nprogram S`, 'Go').term).toBe('Done');
  });

  test.each(['v', 'v1', "v'", 'v_left', 'v₁', 'val'])('`values v` and the variable %s', (name) => {
    const text = `syntax E ::= Box(E) | Wait | value Done\nvalues v\nrule r Box(${name}) --> Done`;
    expect(outcome(text, 'Box(Done)').term).toBe('Done');
    expect(outcome(text, 'Box(Wait)').term).toBe(name === 'val' ? 'Done' : 'Box(Wait)');
  });

  test('lists and sorts without rules are values, whatever they hold', () => {
    const text =
      'syntax E ::= Go(List(E), Op) | value Done\nsyntax Op ::= Hold(E)\nvalues v, w\nrule r Go(v, w) --> Done';
    expect(outcome(text, 'Go([Go([], Hold(Done))], Hold(Go([], Hold(Done))))').term).toBe('Done');
  });

  test('a property ranges over the variables that it uses before binding them', () => {
    const text = 'syntax E ::= Go | value Done\nrule r Go --> Done\nproperty p\n e →* r\n r != d\n ---\n not(stuck(r))';
    const [{ quantified, premises, conclusion }] = load(text).properties;
    expect(quantified.map(({ name }) => name)).toEqual(['e', 'd']);
    expect([...premises, ...conclusion].map(({ kind, callee }) => callee?.name ?? kind)).toEqual([
      'run',
      'differ',
      'stuck',
      'not',
    ]);
  });
});

describe('built-in functions and constants', () => {
  test.each([
    ['Int', 'add(99999999999999999999, 1)', '100000000000000000000'],
    ['List(Int)', '[sub(1, 3), mul(-3, 4), neg(-3)]', '[-2, -12, 3]'],
    ['List(Int)', '[div(-7, 2), mod(-7, 2), div(7, -2), mod(7, -2)]', '[-3, -1, -3, 1]'],
    ['Int', 'div(1, 0)', undefined],
    ['Int', 'mod(1, 0)', undefined],
    ['List(Bool)', '[less(2, 10), less(2, 2), lessEq(2, 2), lessEq(3, 2)]', '[true, false, true, false]'],
    ['List(Bool)', '[less("2", "10"), lessEq("a", "a"), less("\\uffff", "😀")]', '[false, true, true]'],
    ['List(Bool)', '[equal([Go], [Go]), equal({1: 2}, {1: 3}), not(true)]', '[true, false, false]'],
    [
      'List(Bool)',
      '[and(true, false), and(true, true), or(false, true), or(false, false)]',
      '[false, true, true, false]',
    ],
    ['String', 'concat("#\\n", "\\u0041→")', '"#\\nA→"'],
    ['List(Int)', 'concat([1], [2, ..[3]])', '[1, 2, 3]'],
    ['List(Int)', '[length("a😀"), length([]), length([1, 1])]', '[2, 0, 2]'],
    ['String', 'show(-12)', '"-12"'],
    ['Int', 'parseInt("-012")', '-12'],
    ['Int', 'parseInt("")', undefined],
    ['Int', 'parseInt("0x10")', undefined],
    ['List(Bool)', '[has({1: 2}, 1), has({1: 2}, 2)]', '[true, false]'],
    ['Map(Int, Int)', 'remove(remove({1: 2, 3: 4}, 1), 9)', '{3: 4}'],
    ['List(String)', 'keys({"b": 1, "2": 2, "10": 3, "Z": 4})', '["10", "2", "Z", "b"]'],
    ['List(Int)', 'keys(remove({1: true}, 1))', '[]'],
    ['List(Int)', '[fresh({}), fresh({10: 0, 9: 0}), fresh({-5: 0})]', '[0, 11, -4]'],
    ['Map(Name, Int)', '{"b": 1, "a": 2}["b" := 3]', '{a: 2, b: 3}'],
    ['Int', 'add(Oops, 1)', undefined],
  ])('%s: %s', (sort, term, result) => expect(evaluate(sort, term, 'signal Oops')).toBe(result));

  test('calls run innermost first and left to right, and `readLine` drops the line break', () => {
    const text =
      'syntax E ::= Go | value Is(List(String))\nrule r Go --> Is([concat(readLine(), readLine()), readLine()])';
    expect(outcome(text, 'Go', 'a\r\n\nc').term).toBe('Is(["a", "c"])');
    expect(outcome(text, 'Go', 'a\nb\n').status).toBe('stuck');
  });

  test('a rule that does not apply has read and printed nothing', () => {
    const text = `syntax E ::= Go | value Done
      rule no print(readLine()) less(1, 0) --- Go --> Done
      rule yes print(readLine()) print("!") --- Go --> Done`;
    expect(outcome(text, 'Go', 'a\nb\n')).toMatchObject({ term: 'Done', output: 'a!' });
  });
});

describe('functions and patterns', () => {
  const FUNCTIONS = `
    function sign(Int): Int
      sign(0) = 0
      sign(n) = 1 where less(0, n), n != 7
      sign(_) = -1
    function safe(Int): Int
      safe(n) = div(6, n)
      safe(_) = 99
    function neg(Int): Int
      neg(n) = n
    function twin(List(Int)): Int
      twin([a, a, .._]) = a
    function chase(Int, Map(Int, Int)): Int
      chase(k, m[k := j][j := a]) = add(a, fresh(m))
    function inner(Map(Name, Map(Int, Int))): Int
      inner(_["x" := _[0 := a]]) = a
    function count(Int): Int
      count(0) = 0
      count(n) = add(1, count(sub(n, 1)))`;

  test.each([
    ['sign(0)', '0'],
    ['sign(3)', '1'],
    ['sign(7)', '-1'],
    ['safe(2)', '3'],
    ['safe(0)', '99'],
    ['neg(4)', '4'],
    ['twin([5, 5, 6])', '5'],
    ['twin([5, 6])', undefined],
    ['chase(1, {1: 2, 2: 30})', '33'],
    ['chase(1, {1: 2})', undefined],
    ['inner({"x": {0: 8}})', '8'],
    ['count(50000)', '50000'],
  ])('%s', (term, result) => expect(evaluate('Int', term, FUNCTIONS)).toBe(result));

  test('a function that never returns meets a limit', () => {
    expect(() => evaluate('Int', 'f(0)', 'function f(Int): Int\n f(n) = f(n)')).toThrow(
      '`f` (semantics.sos:3) did not',
    );
  });
});

describe('state and signals', () => {
  const TEXT = `
    syntax E ::= Tick | Get | Seq(E, E) | Local(E) | Both(E, E) | Try(E) | Any(E) | Guarded(Bool, E)
      | Raise(Int) | Halt | value N(Int)
    signal Thrown(Int) | Halted
    state n: Int = add(5, 5)
    state other: Int = 0
    values v
    signals g
    rule tick <Tick, n: i> --> <N(i), n: add(i, 1)>
    rule get <Get, n: i, other: 0> --> N(i)
    rule raise Raise(i) --> Thrown(i)
    rule halt Halt --> Halted
    rule seq-step a --> a' --- Seq(a, b) --> Seq(a', b)
    rule seq Seq(v, b) --> b
    rule local <e, n: 0> --> e' --- <Local(e), n: i> --> <e', n: i>
    rule both a --> a' b --> b' --- Both(a, b) --> Seq(a', b')
    rule try-step e --> e' --- Try(e) --> Try(e')
    rule catch Try(Thrown(0)) --> Get
    rule any-step e --> e' --- Any(e) --> Any(e')
    rule any Any(g) --> N(-1)
    rule guarded b = true e --> e' --- Guarded(b, e) --> Guarded(false, e')`;

  test.each([
    ['Seq(Seq(Tick, Tick), Get)', 'value', 'N(12)'],
    ['Local(Tick)', 'value', 'N(0)'],
    ['Seq(Local(Tick), Get)', 'value', 'N(10)'],
    ['Both(Tick, Tick)', 'value', 'N(11)'],
    ['Local(N(1))', 'stuck', 'Local(N(1))'],
    ['Seq(Seq(Raise(3), Tick), Tick)', 'signal', 'Thrown(3)'],
    ['Try(Seq(Seq(Tick, Raise(0)), Tick))', 'value', 'N(11)'],
    ['Try(Halt)', 'signal', 'Halted'],
    ['Try(Raise(1))', 'stuck', 'Try(Thrown(1))'],
    ['Any(Halt)', 'value', 'N(-1)'],
    ['Guarded(true, Halt)', 'stuck', 'Guarded(false, Halted)'],
  ])('%s', (program, status, term) => expect(outcome(TEXT, program)).toMatchObject({ status, term }));

  const HEAP = `syntax E ::= Force(Int) | value Done\nsignal A | B\nstate heap: Map(Int, E) = {}\n`;
  const FORCE = `rule force e --> e' --- <Force(k), heap: m[k := e]> --> <Force(k), heap: m[k := e']>\n`;
  const carried = (text) => load(HEAP + text).rules.flatMap((rule) => (rule.written ? [] : printTerm(rule.to.term)));

  test('a signal in a map pattern of the left side travels unless it is handled there', () => {
    expect(carried(FORCE)).toEqual(['g']);
    expect(carried(`${FORCE}rule catch <Force(j), heap: _[j := A]> --> Done`)).toEqual(['B']);
  });

  test('no signal travels from a variable that a premise binds', () => {
    expect(carried(`rule r _[k := e] = m e --> e' --- <Force(k), heap: m> --> e'`)).toEqual([]);
  });
});

describe('subst', () => {
  const TERMS = `
    syntax E ::= variable V(Name) | P(E, E) | Has(T)
      | Lam(x: Name, body: E) binds x: E in body
      | Gen(a: Name, body: E) binds a: T in body
      | Fun(xs: List(Name), body: E) binds xs in body
      | Let(x: Name, bound: E, body: E) binds x in body
      | Rec(f: Name, x: Name, def: E, rest: E) binds f in def, rest binds x in def
    syntax T ::= variable TV(Name) | Unit`;

  test.each([
    ['P(V("x"), V("y"))', 'V("z")', 'P(V(z), V(y))'],
    ['Lam("x", V("x"))', 'V("z")', 'Lam(x, V(x))'],
    ['Let("x", V("x"), V("x"))', 'V("z")', 'Let(x, V(z), V(x))'],
    ['Lam("y", P(V("x"), V("y")))', 'V("y")', "Lam(y', P(V(y), V(y')))"],
    ['Lam("y", P(V("x"), V("y\'")))', 'V("y")', "Lam(y'', P(V(y), V(y')))"],
    ['Lam("y", V("x"))', 'Lam("y", V("y"))', 'Lam(y, Lam(y, V(y)))'],
    ['Lam("y", V("x"))', 'P(Lam("y", V("y")), V("y"))', "Lam(y', P(Lam(y, V(y)), V(y)))"],
    ['Let("y", V("y"), V("x"))', 'V("y")', "Let(y', V(y), V(y))"],
    ['Fun(["a", "x"], V("x"))', 'V("z")', 'Fun([a, x], V(x))'],
    ['Fun(["a", "b"], P(V("x"), V("b")))', 'P(V("a"), V("b"))', "Fun([a', b'], P(P(V(a), V(b)), V(b')))"],
    ['Rec("f", "x", P(V("f"), V("x")), V("x"))', 'V("f")', "Rec(f', x, P(V(f'), V(x)), V(f))"],
    ['P(V("x"), Has(TV("x")))', 'Unit', 'P(V(x), Has(Unit))'],
    ['Gen("x", P(V("x"), Has(TV("x"))))', 'V("z")', 'Gen(x, P(V(z), Has(TV(x))))'],
    ['Lam("x", Gen("x", Has(TV("x"))))', 'Unit', 'Lam(x, Gen(x, Has(TV(x))))'],
    ['Gen("a", P(V("x"), P(V("a"), Has(TV("a")))))', 'Has(TV("a"))', "Gen(a', P(Has(TV(a)), P(V(a), Has(TV(a')))))"],
  ])('%s with %s for x', (term, replacement, result) => {
    expect(evaluate('E', `subst(${term}, "x", ${replacement})`, TERMS)).toBe(result);
  });
});

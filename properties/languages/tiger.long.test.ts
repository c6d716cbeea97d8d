// Tiger: what its programs do, its graphs, its syntax errors and its constants.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/generate/random.js';
import { analyze, cfg, derive, loadLanguage, patternGraphs, run } from '../../src/index.js';

const tiger = await loadLanguage('tiger');
const program = (text) => ({ file: 'a.tig', text });

describe('a run', () => {
  test.each([
    ['printi(40/-2/5); printi(- -3); printi(-2147483648 / -1)', '-43-2147483648'],
    ['printi(if 0 then 1 else 2 + 3); printi(2 * if 1 then 3 + 4 else 0)', '514'],
    ['if 1 then if 0 then print("a") else print("b")', 'b'],
    ['let var x := 1 function f(): int = x var x := x + 1 in printi(f()); printi(x) end', '12'],
    ['let function f() = print("a") function g() = f() type t = int function f() = print("b") in g(); f() end', 'ab'],
    ['let var x := 1 function f(x: int) = x := 2 in f(x); printi(x) end', '1'],
    ['let var i := 5 in for i := i to i + 1 do printi(i); printi(i) end', '565'],
    ['let function f(a: int, b: int) = printi(a - b) in f((print("a"); 3), (print("b"); 1)) end', 'ab2'],
    ['for i := 1 to 3 do (printi(i); while (break; 1) do (); print("never"))', '1'],
    ['let var a := t[2] of 0 var b := a in a[0] := (a := t[2] of 1; 7); printi(b[0]); printi(a[0]) end', '71'],
    ['let var r := t{} in printi(r = r); printi(r = t{}); printi(r = nil); printi(nil = nil) end', '1001'],
    ['print(substring("abc", 3, 0)); printi(size("\\000\\^?")); printi(ord("\\^?")); printi(ord(chr(255)))', '2127255'],
    ['print(substring("é😀z", 1, 1)); printi(size("é😀z"))', '😀3'],
    // Each activation of f has its own n, and its own g.
    ['let function f(n: int) = let function g() = printi(n) in if n then f(n - 1); g() end in f(2) end', '012'],
  ])('of %s prints %s', (text, output) => {
    expect(run(tiger, program(`(${text})`))).toMatchObject({ status: 'value', output });
  });

  test('that exits is normal, whatever the status', () => {
    expect(run(tiger, program('(exit(1); print("never"))'))).toMatchObject({
      status: 'value',
      term: 'Finished(1)',
      output: '',
    });
  });

  test('reuses the cells of scopes and calls that have ended, by a value or by `break`', () => {
    const cells = new Set();
    const text = 'let function f(a: int) = while 1 do let var b := a in break end in for i := 1 to 5 do f(i) end';
    const onStep = ({ state }) => state.match(/Cell\(\d+\)/g)?.forEach((cell) => cells.add(cell));
    expect(run(tiger, program(text), { onStep }).status).toBe('value');
    expect([...cells].sort()).toEqual(['Cell(1)', 'Cell(2)', 'Cell(3)']);
  });
});

describe.each(['interpreted', 'compiled'])('%s graphs', (mode) => {
  const graphsOf = (text) => cfg(tiger, program(text), { mode }).graphs;
  const labels = (nodes) => nodes.map(({ label }) => label);
  const breaks = ({ nodes, edges }) => [...labels(nodes), ...labels(edges)].some((label) => /Breaking/.test(label));

  test('leave out a call after `break`', () => {
    const [{ nodes }] = graphsOf('while c do (f(); break; g())');
    expect(labels(nodes.filter(({ kind, construct }) => kind === 'enter' && construct === 'Call'))).toEqual(['f()']);
  });

  test("never have a call break its caller's loop", () => {
    const [main, f] = graphsOf('let function f() = break in while c do f() end');
    expect([breaks(main), breaks(f)]).toEqual([false, true]);
    const raised = main.nodes.filter(({ kind, construct }) => kind === 'raise' && construct === 'Call');
    expect(labels(raised).sort()).toEqual(['Error from: f()', 'Exiting from: f()']);
  });

  test('include one for each function, named after it', () => {
    const graphs = graphsOf(`
      let function outer(a: int): int = let function inner(): int = a in inner() end
          function one(): int = 1
          var x := 0
          function one() = x := 1
      in outer(2) end`);
    expect(graphs.map(({ name }) => name)).toEqual(['main', 'outer', 'inner', 'one', 'one (2)']);
  });
});

test('every pattern is finite', () => {
  expect(patternGraphs(tiger).filter(({ name }) => name.includes('infinite'))).toEqual([]);
});

test("the generator's case for `for` has no trace of its desugaring", () => {
  const [, lines] = /case 'For': \{\n(.*?)\n +break;/s.exec(derive(tiger, { stage: 'generator' }));
  expect(lines.split('\n').map((line) => line.trim())).toEqual([
    'const low = piece(term.low);',
    'const high = piece(term.high);',
    'const body = piece(term.body);',
    'connect(self.in, low.in);',
    'connect(low.out, high.in);',
    "connect(high.out, body.in).when('for-next');",
    "connect(high.out, self.leave).when('for-done');",
    "connect(body.out, body.in).when('for-next');",
    "connect(body.out, self.leave).when('for-done');",
    "connect(body.signal('Breaking'), self.leave);",
    'self.passOn([low, high]);',
    "self.passOn([body], { except: ['Breaking'] });",
  ]);
});

test.each([
  ['', '1:1: expected an expression, but found the end of the file'],
  ['let\r\n  var x :=\r\nin x end', '3:1: expected an expression, but found `in`'],
  ['let var x := 1 x end', '1:16: expected `function`, `in`, `type`, `var` or an operator, but found `x`'],
  ['let function f(a) = 1 in end', '1:17: expected `:`, but found `)`'],
  ['(1;)', '1:4: expected an expression, but found `)`'],
  ['f(1).x', '1:5: expected an operator or the end of the file, but found `.`'],
  ['a[1][2] of 3', '1:9: expected an operator or the end of the file, but found `of`'],
  ['a = b < c', '1:7: comparisons do not chain'],
  ['if c then a < b < d', '1:17: comparisons do not chain'],
  ['1 + _x', '1:5: a name must start with a letter'],
  ['print("a\nb")', '1:7: this string has no closing `"` on its line'],
  ['"a\\qb"', '1:3: unknown escape'],
  ['"\\256"', '1:2: a character code is at most 255'],
  ['1 /* a /* b */', '1:3: this comment has no closing `*/`'],
])('%j is a syntax error at %s', (text, message) => {
  expect(() => run(tiger, program(text))).toThrow(`a.tig:${message}`);
});

describe('constants', () => {
  const constantsOf = (text) => analyze(tiger, program(text), { analysis: 'constants' }).constants;

  test.each([
    ['let var x := 2147483647 var y := x + 1 in y end', 'x=2147483647 y=-2147483648'],
    ['let var s := "ab" var n := size(s) * -ord("A") / 4 in n end', 's="ab" n=-32'],
    ['let var x := 1 in let var x := x + 1 in x end; x end', 'x=1 x=2 x=1'],
    ['let var x := 0 <> (if c() then 0 else 1) var y := 0 = (0 & 1) in x; y end', ''],
    ['let var i := 1 in for i := i to 3 do (i; i := 7); i end', 'i=1 i=1'],
    ['let var x := 1 var y := 1 in while c() do (x := 2; y := 1); x; y end', 'y=1'],
    ['let var x := 1 in while c() do (x := 2; break; x := 1); x end', ''],
    ['let var x := 1 var y := x + (x := 5; x) in y end', 'x=1 x=5 y=6'],
    ['let var x := 1 var y := 0 function f() = x := 2 in y := 3; f(); x; y end', 'y=3'],
    ['let var x := 1 function f() = x := 2 in printi(0); x end', 'x=1'],
    ['let var x := 1 function flush() = x := 2 in flush(); x end', ''],
    ['let function not(n: int): int = n var x := not(0) in x end', ''],
    ['let var x := 1 function f(x: int) = x := 2 in f(0); x end', 'x=1'],
    ['let var x := 1 var n := 8 function f(): int = x + n in x := 2; f() end', 'n=8'],
    ['let function f() = let var x := 0 in x := 1; f(); x end in f() end', 'x=1'],
    ['let var x := 1 function f() = (x := 3; x; g(); x) function g() = x := 4 in f() end', 'x=3'],
  ])('of %s are %j', (text, expected) => {
    const found = constantsOf(text).map(({ name, value }) => `${name}=${value}`);
    expect(found.join(' ')).toBe(expected);
  });

  /** A program over few names, so that they hide each other. Each read has a line, and prints that and its value. */
  function randomProgram(random) {
    const variable = () => random.pick(['x', 'y', 'z']);
    const callee = () => random.pick(['f', 'g', 'not']);
    const read = (name) => `(\nprint(" LINE="); printi(${name}); ${name})`;
    const leaf = () => (random.chance(0.4) ? `${random.between(0, 3)}` : read(variable()));
    const exp = (depth, inLoop) => {
      const sub = () => exp(depth - 1, inLoop);
      const body = () => `(${exp(depth - 1, true)}; ${random.pick(['break', '()', '()'])})`;
      const declared = (name) =>
        `function ${name}(${variable()}: int): int = if more() then ${exp(depth - 1, false)} else 0`;
      const forms = [
        () => `(${variable()} := ${sub()}; ${sub()})`,
        () => `(${variable()} := ${random.between(0, 3)}; ${callee()}(${sub()}); ${leaf()})`,
        () => `(${sub()} ${random.pick(['+', '-', '*', '<', '>=', '=', '<>', '&', '|'])} ${sub()})`,
        () => `${callee()}(${sub()})`,
        () => `(if ${sub()} then ${sub()} else ${sub()})`,
        () => `(if ${sub()} then ${inLoop ? 'break' : `${variable()} := 1`}; ${sub()})`,
        () => `(while more() & ${sub()} do ${body()}; ${leaf()})`,
        () => `(for ${variable()} := ${leaf()} - 1 to 1 do if more() then ${body()} else break; ${leaf()})`,
        () => `let var ${variable()} := ${sub()} in ${sub()}; ${leaf()} end`,
        () => `let ${declared('f')} ${declared(random.pick(['g', 'not']))} in ${sub()}; ${sub()} end`,
      ];
      return depth === 0 ? leaf() : random.pick(forms)();
    };
    return `let var x := 0 var y := 1 var z := 2 var fuel := 20
                function more(): int = (fuel := fuel - 1; fuel > 0)
                function f(x: int): int = (y := y + 1; x)
                function g(y: int): int = y
            in ${exp(3, false)}; ${exp(3, false)} end`
      .split('\n')
      .map((line, i) => line.replace('LINE', i + 1))
      .join('\n');
  }

  test('hold in the runs of random programs with calls and nested functions', () => {
    let compared = 0;
    for (let salt = 0; salt < 80; salt++) {
      const text = randomProgram(Random.salted(salt));
      const lines = text.split('\n');
      const printed = ({ span }) => lines[span.line - 1].indexOf('printi(') + 'printi('.length + 1 === span.column;
      const claims = new Map(
        constantsOf(text)
          .filter(printed)
          .map(({ span, value }) => [span.line, value]),
      );
      const { status, output } = run(tiger, program(text));
      expect(status, text).toBe('value');
      for (const [, line, value] of output.matchAll(/(\d+)=(\S+)/g)) {
        if (!claims.has(Number(line))) continue;
        expect(claims.get(Number(line)), `line ${line} of\n${text}`).toBe(value);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(200);
  });
});

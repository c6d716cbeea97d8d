// MITScript beyond the properties that every language gets: its graphs, its syntax, its frames and its constants.
import { describe, expect, test } from 'vitest';
import { findConstants } from '../../src/analysis/dataflow/constants.js';
import { transferFunctions } from '../../src/analysis/dataflow/supplied.js';
import { LEVELS, MODES } from '../../src/cfg/graph/graph.js';
import { observe } from '../../src/check/properties/constants.js';
import { Random } from '../../src/generate/random.js';
import { analyze, cfg, loadLanguage, run } from '../../src/index.js';
import { toTree } from '../../src/core/tree.js';
import { newWorld } from '../../src/core/world.js';
import { opened } from '../../src/api/language.js';
import { readProgram } from '../../src/api/program.js';
import { machinesOf } from '../../src/machine/machines.js';
import { startConfig } from '../../src/core/sos.js';
import { EMPTY } from '../../src/machine/state.js';
import { machineTrace } from '../../src/machine/run/trace.js';

const mitscript = await loadLanguage('mitscript');
const language = opened(mitscript);
const machines = machinesOf(language);
const program = (text) => ({ file: 'test.mit', text });

describe.each(MODES.flatMap((mode) => LEVELS.map((level) => ({ mode, level }))))('$mode $level graphs', (options) => {
  const graphsOf = (text) => cfg(mitscript, program(text), options).graphs;
  const has = (node, statement) => node.label.split('\n').includes(statement);
  const exitsOf = ({ nodes, exits }) => exits.map((id) => nodes[id].label).sort();

  test('leave out what follows a `return`', () => {
    const [{ nodes }] = graphsOf('return 1; a = 2;');
    expect(nodes.some((node) => has(node, 'return 1'))).toBe(true);
    expect(nodes.filter(({ label }) => label.split('\n').some((line) => /^(done: )?a = 2$/.test(line)))).toEqual([]);
  });

  test('have no way around the assignment of a literal', () => {
    const [graph] = graphsOf('a = 1; b = 2;');
    const reached = new Set([graph.entry]);
    for (const id of reached)
      for (const { from, to } of graph.edges) if (from === id && !has(graph.nodes[to], 'b = 2')) reached.add(to);
    expect(exitsOf(graph)).toEqual(['exit']);
    expect(reached).not.toContain(graph.exits[0]);
  });

  test('are named after their functions', () => {
    const graphs = graphsOf('f = fun() { g = fun(x) { return x; }; }; r = { method: fun() {}; }; f(fun() {});');
    expect(graphs.map(({ name }) => name)).toEqual(['main', 'f', 'g', 'method', 'Fun at 1:71']);
  });

  test('never let a call return from its caller', () => {
    const [main, f] = graphsOf('f = fun() { x = f(); f(); }; f();');
    for (const graph of [main, f]) {
      expect(exitsOf(graph)).toEqual(['exit', 'exit with Error']);
      expect(JSON.stringify(graph)).not.toContain('Returning');
    }
  });
});

describe('the syntax', () => {
  test.each([
    ['x = 1', '1:6: expected `;` or an operator, but'],
    ['x = 1;\ny = ;', '2:5: expected '],
    ['if (a) x = 1;', '1:8: expected `{`, but found `x`'],
    ['if (a) {} else if (b) {}', '1:16: there is no `else if`'],
    ['x = a != b;', '1:7: there is no `!=`'],
    ['x = a && b;', '1:7: there is no `&&`'],
    ['x = a || b;', '1:7: there is no `||`'],
    ['f(1)(2);', '1:5: expected `;`, but found `(`'],
    ['x = f(1).y;', '1:9: expected `;` or an operator, but found `.`'],
    ['f = fun(a b) {};', '1:11: expected `)` or `,`, but found `b`'],
    ['r = { a: 1 };', '1:12: expected `;` or an operator, but found `}`'],
    ['global None;', '1:8: expected a name, but found `None`'],
    ['x = "a\\r";', '1:7: a string has only the escapes'],
    ['x = "é";', '1:6: a string holds only printable ASCII'],
    ['x = "a;\ny = 1;', '1:5: this string has no closing `"`'],
  ])('refuses %j', (text, message) => {
    expect(() => run(mitscript, program(text))).toThrow(`test.mit:${message}`);
  });

  test('wraps a large literal', () => {
    expect(run(mitscript, program('print(4294967295); print(2147483648);')).output).toBe('-1\n-2147483648\n');
  });

  test('takes 50,000 statements', () => {
    expect(run(mitscript, program(`${'x = 1;\n'.repeat(49_999)}print(x);`)).output).toBe('1\n');
  });
});

function traceOf(term, maxSteps) {
  return machineTrace(machines.am, { ...startConfig(language, term, newWorld()), stack: EMPTY }, maxSteps).run;
}

test.each([
  ['f = fun(n) { if (n > 0) { f(n - 1); } }; f(3);', 1],
  ['f = fun(n) { if (n > 0) { f(n - 1); } return 1 / 0; }; f(3);', 1],
  ['f = fun(n) { if (n == 2) { return fun() {}; } }; f(1); f(2); f(3);', 2],
])('only captured frames outlive their calls in %s', (text, frames) => {
  const { store } = traceOf(readProgram(language, program(text)).term, 1000).at(-1).state;
  expect(toTree(store[language.components.findIndex(({ name }) => name === 'frames')]).size).toBe(frames);
});

describe('constants', () => {
  const constantsOf = (text) =>
    analyze(mitscript, program(text), { analysis: 'constants' }).constants.map(({ name, value }) => `${name}=${value}`);

  test.each([
    [
      'a = 2147483647 + 1; b = "n" + a + None; c = !(a < 0); r(b, c);',
      ['a=-2147483648', 'a=-2147483648', 'b="n-2147483648None"', 'c=false'],
    ],
    ['a = 1; b = 1; while (r) { b = b + a; } r(b);', ['a=1']],
    ['if (r) { a = 1; b = 1; } else { a = 1; b = 2; } r(a, b);', ['a=1']],
    // A call changes only the globals that some function assigns.
    ['f = fun() { global a; a = 2; b = 2; }; a = 1; b = 1; f(a); r(a, b);', ['a=1', 'b=1']],
    ['f = fun() { global a; a = 2; }; a = 1; c = a + f() + a;', ['a=1']],
    ['f = fun() { global a; a = 2; }; g = fun() { a = 3; f(); return a; };', ['a=3']],
    ['f = fun(a) { global a; r(a); a = 2; r(a); return a; };', ['a=2']],
    // A closure may run after any later assignment.
    ['a = 1; f = fun() { return a; }; a = 2; f();', []],
    ['f = fun(p) { r(a, p); a = 1; p = 2; r(a, p); };', ['a=null', 'a=1', 'p=2']],
  ])('of %s', (text, expected) => expect(constantsOf(text)).toEqual(expected));

  /** Functions take one integer and give one, and one may call only those before it in the alphabet. */
  function randomProgram(random) {
    const variable = () => random.pick(['x', 'y', 'z']);
    const expression = (callable, depth = 2) => {
      if (depth === 0 || random.chance(0.4)) return random.chance(0.6) ? variable() : String(random.between(0, 3));
      const operand = () => expression(callable, depth - 1);
      if (callable.length > 0 && random.chance(0.4)) return `${random.pick(callable)}(${operand()})`;
      return `(${operand()} ${random.pick(['+', '-', '*'])} ${operand()})`;
    };
    const block = (callable, depth) =>
      Array.from({ length: random.between(1, 3) }, () => statement(callable, depth)).join(' ');
    const statement = (callable, depth) => {
      const [e, inner] = [() => expression(callable), () => `{ ${block(callable, depth - 1)} }`];
      if (depth > 0 && random.chance(0.2)) return `if (${e()} < ${e()}) ${inner()} else ${inner()}`;
      if (depth > 0 && random.chance(0.1)) return `i = 0; while (i < 2) { i = i + 1; ${block(callable, 0)} }`;
      if (callable.length > 0 && random.chance(0.3)) return `${random.pick(callable)}(${e()});`;
      return `${variable()} = ${random.chance(0.5) ? random.between(0, 9) : e()};`;
    };
    const fun = (callable, nests) => {
      const own = ['x', 'y', 'z'].map((name) =>
        random.chance(0.4) ? `global ${name};` : `${name} = ${random.between(0, 9)};`,
      );
      const nested = nests ? `n = ${fun(callable, false)};` : '';
      const within = nests ? [...callable, 'n'] : callable;
      return `fun(${variable()}) { ${own.join(' ')} ${nested} ${block(within, 1)} return ${expression(within)}; }`;
    };
    const functions = `f = ${fun([], random.chance(0.5))}; g = ${fun(['f'], random.chance(0.5))};`;
    return `${functions} x = 1; y = 2; z = 3; ${block(['f', 'g'], 1)} ${random.pick(['f', 'g'])}(x); print(x + y + z);`;
  }

  test('hold in the runs of random programs with calls, nested functions and `global`', () => {
    const functions = transferFunctions(language, 'constants');
    let compared = 0;
    for (let i = 0; i < 35; i++) {
      const text = randomProgram(Random.salted(i));
      const { term, source } = readProgram(language, program(text));
      const claims = findConstants({ machines, functions, program: term, source, track: [] });
      for (const { claim, value } of observe(claims, traceOf(term, 600))) {
        expect(functions.literal(toTree(value)), `${claim.name} at ${claim.site.span.column} of ${text}`).toBe(
          claim.value,
        );
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(200);
  });
});

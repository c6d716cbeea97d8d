// The analyses: their answers on known programs, and their soundness against real runs.
import { describe, expect, test } from 'vitest';
import { analyses as impFunctions } from '../../corpora/imp/analyses.js';
import { analyses as jumpsFunctions } from '../../corpora/jumps/analyses.js';
import { findConstants } from '../../src/analysis/dataflow/constants.js';
import { observe } from '../../src/check/properties/constants.js';
import { Random } from '../../src/generate/random.js';
import { analyze, check, loadLanguage, parseLanguage, run } from '../../src/index.js';
import { toTree } from '../../src/core/tree.js';
import { newWorld } from '../../src/core/world.js';
import { readProgram } from '../../src/api/program.js';
import { machinesOf } from '../../src/machine/machines.js';
import { startConfig } from '../../src/core/sos.js';
import { EMPTY } from '../../src/machine/state.js';
import { machineTrace } from '../../src/machine/run/trace.js';

const [imp, jumps] = await Promise.all([loadLanguage('imp'), loadLanguage('jumps')]);
const using = (language, analyses) => ({ ...language, companion: { ...language.companion, analyses } });

const seq = (...all) =>
  `${all
    .slice(0, -1)
    .map((one) => `Seq(${one}, `)
    .join('')}${all.at(-1)}${')'.repeat(all.length - 1)}`;
const block = (...all) => `Block([${all.join(', ')}])`;
const write = (text) => `Write(Text("${text}"))`;
const print = (text) => `Print(Text("${text}"))`;
const set = (name, n) => `Assign(${name}, Num(${n}))`;
const COIN = 'Less(Read, Num(1))';

const constants = (language, program, track) =>
  analyze(language, program, { analysis: 'constants', track }).constants.map(({ name, value }) => `${name}=${value}`);
const obstacles = (language, program, track) =>
  analyze(language, program, { analysis: 'parens', track }).obstacles?.map(({ kind }) => kind) ?? [];

describe('constants', () => {
  test('a read has a name, a value and a span', () => {
    expect(analyze(imp, 'Seq(Assign(x, Text("a")),\n  Write(Var(x)))', { analysis: 'constants' })).toEqual({
      analysis: 'constants',
      constants: [{ name: 'x', value: '"a"', span: { line: 2, column: 9, endLine: 2, endColumn: 15 } }],
    });
  });

  test.each([
    ['arithmetic', seq(set('x', 2), 'Assign(y, Add(Var(x), Num(3)))', 'Write(Var(y))'), ['x=2', 'y=5']],
    ['branches that agree', seq(`If(${COIN}, ${set('x', 1)}, ${set('x', 1)})`, 'Write(Var(x))'), ['x=1']],
    ['branches that differ', seq(`If(${COIN}, ${set('x', 1)}, ${set('x', 2)})`, 'Write(Var(x))'), []],
    ['a loop', seq(set('i', 0), set('k', 1), `While(${COIN}, Assign(i, Add(Var(i), Var(k))))`), ['k=1']],
    ['a loop at the root', `While(${COIN}, ${seq('Write(Var(x))', set('x', 1), 'Write(Var(x))')})`, ['x=1']],
    ['no statement', 'Skip', []],
  ])('imp: %s', (_, program, expected) => {
    expect(constants(imp, program)).toEqual(expected);
    expect(constants(imp, program, ['b'])).toEqual(expected);
  });

  test.each([
    ['a tail operand', block('Assign(x, And(Var(c), Flag(false)))', 'Print(Var(x))'), ['x=false']],
    ['a tail operand that differs', block('Assign(x, And(Var(c), Flag(true)))', 'Print(Var(x))'), []],
    ['break', block(set('x', 1), `While(Var(c), ${block('Break', set('x', 2))})`, 'Print(Var(x))'), ['x=1']],
    ['catch', 'TryCatch(Throw(Num(7)), e, Print(Var(e)))', ['e=7']],
    [
      'a cleanup that catches',
      'TryCatch(TryFinally(Throw(Num(7)), TryCatch(Throw(Num(8)), d, Print(Var(d)))), e, Print(Var(e)))',
      ['d=8', 'e=7'],
    ],
  ])('jumps: %s', (_, program, expected) => {
    expect(constants(jumps, program)).toEqual(expected);
    expect(constants(jumps, program, ['b'])).toEqual(expected);
  });

  test('tracking keeps paths apart, and a claim holds for every copy of a read', () => {
    const choose = `If(Var(b), ${set('x', 1)}, ${set('x', 2)})`;
    const program = seq(`Assign(b, ${COIN})`, choose, 'If(Var(b), Write(Var(x)), Skip)', 'Write(Var(x))');
    expect(constants(imp, program)).toEqual([]);
    expect(constants(imp, program, ['b'])).toEqual(['x=1']);
  });

  test('a long program, full of loops and inside one, takes near-linear work', () => {
    const calls = (n) => {
      let count = 0;
      const counting = using(imp, { ...impFunctions, enter: () => void count++ });
      const loops = Array.from({ length: n }, (_, i) => `While(${COIN}, Assign(x${i}, Add(Var(x${i}), Var(k))))`);
      const start = Array.from({ length: n }, (_, i) => set(`x${i}`, 0));
      expect(constants(counting, seq(set('k', 1), ...start, `While(${COIN}, ${seq(...loops)})`))).toHaveLength(n);
      return count;
    };
    expect(calls(1000)).toBeLessThan(11 * calls(100));
  }, 120_000);
});

describe('a language of expressions, with shadowing and closures that assign', () => {
  const language = parseLanguage(`language calls
syntax Exp ::= Var(Name) | Set(name: Name, source: Exp) | Let(name: Name, init: Exp, body: Exp)
  | If(test: Exp, then: Exp, else: Exp) | Add(left: Exp, right: Exp) | Call(Exp)
  | value Num(Int) | value Flag(Bool) | value Fun(body: Exp) | runtime Restore(Name, Exp, Exp)
state env: Map(Name, Exp) = {"x": Num(0), "y": Num(0), "b": Flag(true)}
values v, w
rule var  <Var(x), env: _[x := v]> --> v
rule set-step  e --> e' --- Set(x, e) --> Set(x, e')
rule set  <Set(x, v), env: m> --> <v, env: m[x := v]>
rule let-step  e --> e' --- Let(x, e, b) --> Let(x, e', b)
rule let  <Let(x, v, b), env: m[x := w]> --> <Restore(x, w, b), env: m[x := v]>
rule restore-step  e --> e' --- Restore(x, w, e) --> Restore(x, w, e')
rule restore  <Restore(x, w, v), env: m> --> <v, env: m[x := w]>
rule if-step  e --> e' --- If(e, a, b) --> If(e', a, b)
rule if-true  If(Flag(true), a, _) --> a
rule if-false  If(Flag(false), _, b) --> b
rule add-left  a --> a' --- Add(a, b) --> Add(a', b)
rule add-right  b --> b' --- Add(v, b) --> Add(v, b')
rule add  Add(Num(m), Num(n)) --> Num(add(m, n))
rule call-step  e --> e' --- Call(e) --> Call(e')
rule call  Call(Fun(body)) --> body`);
  const calls = using(language, {
    prepare: (_, { nodes }) => nodes.filter(({ $ }) => $ === 'Set').map(({ name }) => name),
    literal: (value) => value.int ?? value.bool,
    resume(node, child, { get, set, value, forget, facts }) {
      if (node.$ === 'Call') facts.forEach(forget);
      if (node.$ !== 'Let' || child !== node.init) return;
      set(node, get(node.name));
      set(node.name, value(child));
    },
    leave(node, { get, set, value }) {
      if (node.$ === 'Var') return get(node.name);
      if (node.$ === 'Set') return (set(node.name, value(node.source)), value(node.source));
      if (node.$ === 'Let') return (set(node.name, get(node)), value(node.body));
      const [a, b] = node.$ === 'Add' ? [value(node.left), value(node.right)] : [];
      return typeof a === 'bigint' && typeof b === 'bigint' ? a + b : undefined;
    },
    reads: (node) => (node.$ === 'Var' ? node.name : undefined),
    prints: () => '',
  });

  test.each([
    ['literals in tail position', 'Let(x, If(Var(b), Num(2), If(Var(b), Num(2), Num(2))), Var(x))', ['x=2']],
    ['one of which differs', 'Let(x, If(Var(b), Num(2), Num(3)), Var(x))', []],
    ['a literal beside a read', 'Let(y, Num(1), Let(x, If(Var(c), Num(2), Var(y)), Var(x)))', ['y=1']],
    ['shadowing', 'Let(x, Num(1), Add(Let(x, Num(2), Var(x)), Var(x)))', ['x=2', 'x=1']],
    ['an operand keeps its value', 'Let(x, Num(1), Let(y, Add(Var(x), Set(x, Num(5))), Var(y)))', ['x=1', 'y=6']],
    ['a call', 'Let(x, Num(1), Let(y, Fun(Set(x, Num(2))), Add(Call(Var(y)), Var(x))))', []],
    ['a body knows nothing', 'Let(x, Num(1), Fun(Add(Var(x), Let(y, Num(4), Var(y)))))', ['y=4']],
  ])('%s', (_, program, expected) => {
    expect(constants(calls, program)).toEqual(expected);
    expect(constants(calls, program, ['b'])).toEqual(expected);
  });
});

describe('parens', () => {
  const figure = (open, close) => [
    'Assign(b, Less(Var(prec), Num(5)))',
    `If(Var(b), ${open}, Skip)`,
    'Write(Var(left))',
    write('+'),
    'Write(Var(right))',
    `If(Var(b), ${close}, Skip)`,
  ];

  test.each([[[]], [['prec', 'left', 'right'].map((name) => `Assign(${name}, Read)`)]])(
    'Figure 1 after %j',
    (front) => {
      const program = (open, close) => seq(...front, ...figure(open, close));
      const whole = program(write('('), write(')'));
      expect(analyze(imp, whole, { analysis: 'parens', track: ['b'] })).toEqual({ analysis: 'parens', balanced: true });
      expect(obstacles(imp, whole)).toEqual(['unclosed', 'unopened']);
      expect(obstacles(imp, program('Skip', write(')')), ['b'])).toEqual(['unopened']);
      expect(obstacles(imp, program(write('('), 'Skip'), ['b'])).toEqual(['unclosed']);
    },
  );

  test.each([
    ['order within a text', write(')('), ['unopened', 'unclosed']],
    ['a balanced loop', `While(${COIN}, ${seq(write('(('), write(')'), write(')'))})`, []],
    ['a loop that opens', seq(`While(${COIN}, ${write('(')})`, write(')')), ['unclosed', 'unopened']],
    ['a loop that closes', seq(write('((('), `While(${COIN}, ${write(')')})`), ['unclosed', 'unopened']],
    ['text in a variable', seq('Assign(t, Text("("))', 'Write(Var(t))', write(')')), []],
    ['one of two texts', seq(`If(${COIN}, Assign(t, Text("(")), Skip)`, 'Write(Var(t))'), ['unknown-text']],
    ['one of two plain texts', seq(`If(${COIN}, Assign(t, Text("a")), Assign(t, Read))`, 'Write(Var(t))'), []],
  ])('imp: %s', (_, program, expected) => expect(obstacles(imp, program)).toEqual(expected));

  test('a signal is an exit too', () => {
    const risky = 'If(Var(c), Throw(Num(1)), Block([]))';
    const { obstacles: found } = analyze(jumps, block(print('('), risky, print(')')), { analysis: 'parens' });
    expect(found).toMatchObject([{ message: expect.stringMatching(/ends with `Throwing`/), span: { column: 8 } }]);
    expect(obstacles(jumps, block(print('('), `TryFinally(${risky}, ${print(')')})`))).toEqual([]);
  });
});

describe('mistakes', () => {
  const attempt =
    (analyses, analysis = 'constants') =>
    () =>
      analyze(using(imp, analyses), 'Write(Read)', { analysis });
  test.each([
    [attempt(undefined), /imp has no transfer functions/],
    [attempt(3), /must be an object, not the number 3/],
    [attempt({ ...impFunctions, prints: undefined }, 'parens'), /`parens` needs .*`analyses.prints`/],
    [attempt({ ...impFunctions, entre() {} }), /did you mean `enter`/],
    [attempt({ ...impFunctions, leave: (node) => node.a.b }), /:1:7: .*`analyses.leave` of imp failed on `Read`/],
    [attempt({ ...impFunctions, leave: (node) => node }), /`analyses.leave`.*expected a constant/],
    [attempt({ ...impFunctions, leave: (node, { value }) => value(node.typo) }), /takes a node of the program/],
    [attempt(impFunctions, 'paren'), /did you mean `parens`/],
    [() => analyze(imp, 'Skip', { analysis: 'parens', track: 'b' }), /must be a list/],
  ])('%#', (action, message) => {
    expect(action).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }));
  });
});

/** Programs that assign before they read, and seldom stick. */
function generate(language, salt) {
  const random = Random.salted(salt);
  const pick = (...choices) => choices[random.between(0, choices.length - 1)];
  const choose = (...choices) => pick(...choices)();
  const isImp = language.name === 'imp';
  const [all, say, skip] = isImp ? [seq, 'Write', 'Skip'] : [block, 'Print', block()];
  const number = (depth) =>
    choose(
      () => `Num(${random.between(0, 2)})`,
      () => `Var(${pick('x', 'y')})`,
      () => (depth > 0 ? `Add(${number(depth - 1)}, ${number(depth - 1)})` : isImp ? 'Read' : 'Var(x)'),
    );
  const truth = (depth) =>
    choose(
      () => `Var(${pick('b', 'b', 'c')})`,
      () => `Flag(${pick(true, false)})`,
      () => `${isImp ? 'Less' : pick('Less', 'Equal')}(${number(1)}, ${number(0)})`,
      ...(isImp || depth === 0
        ? []
        : [() => `${pick('And', 'Or')}(${truth(0)}, ${truth(0)})`, () => `Not(${truth(0)})`]),
    );
  const text = () => `Text("${pick('(', ')', '()', 'a')}")`;
  const statement = (depth) => {
    const inner = () => statement(depth - 1);
    const simple = [
      () => `Assign(${pick('x', 'y')}, ${number(1)})`,
      () => `Assign(${pick('b', 'c')}, ${truth(1)})`,
      () => `Assign(t, ${text()})`,
      () => `${say}(${pick(number(1), number(1), 'Var(t)', text())})`,
      ...(isImp ? [] : [() => pick('Break', 'Continue', `Throw(${number(0)})`, `Throw(${number(0)})`)]),
    ];
    const [test, step] = ['Less(Var(x), Num(4))', 'Assign(x, Add(Var(x), Num(1)))'];
    const guarded = (paren) => `If(Var(b), ${say}(Text("${paren}")), ${skip})`;
    const compound = [
      () => all(inner(), inner(), inner()),
      () => `If(${truth(1)}, ${inner()}, ${pick(skip, inner())})`,
      () => `While(${pick(test, truth(1))}, ${all(step, inner())})`,
      () => all(guarded('('), inner(), guarded(')')),
    ];
    const jumping = [
      () => `For(${inner()}, ${test}, ${step}, ${inner()})`,
      () => `TryCatch(${inner()}, y, ${inner()})`,
      () => `TryFinally(${inner()}, ${inner()})`,
    ];
    return choose(...(depth === 0 || random.chance(0.25) ? simple : [...compound, ...(isImp ? [] : jumping)]));
  };
  const flags = [`Assign(b, Less(${number(0)}, Num(1)))`, 'Assign(c, Flag(true))', 'Assign(t, Text("a"))'];
  const program = all(
    set('x', random.between(0, 2)),
    set('y', 1),
    ...flags,
    statement(3),
    `${say}(Add(Var(x), Var(y)))`,
  );
  return { program, input: Array.from({ length: 20 }, () => `${random.between(0, 2)}\n`).join('') };
}

/** How many claims were compared with a run, and the programs of those that were wrong. */
function compareClaims(language, functions, track, programs) {
  const machines = machinesOf(language);
  const [compared, wrong] = [new Set(), []];
  for (let salt = 0; salt < programs && wrong.length === 0; salt++) {
    const { program, input } = generate(language, salt);
    const { term, source } = readProgram(language, program);
    const claims = findConstants({ machines, functions, program: term, source, track });
    const start = { ...startConfig(language, term, newWorld(input)), stack: EMPTY };
    for (const { claim, value } of observe(claims, machineTrace(machines.am, start, 400).run)) {
      compared.add(claim);
      if (Object.values(toTree(value))[1] !== claim.value) wrong.push(program);
    }
  }
  return { compared: compared.size, wrong };
}

describe.each([
  ['imp', imp, impFunctions],
  ['jumps', jumps, jumpsFunctions],
])('soundness for %s', { timeout: 300_000 }, (_, language, functions) => {
  test.each([[[]], [['b', 'c']]])('claimed constants hold in 1,000 runs, tracking %j', (track) => {
    const { compared, wrong } = compareClaims(language, functions, track, 1000);
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(2000);
  });

  test('of 1,000 programs, those proved balanced print balanced text', () => {
    const counts = { plain: 0, tracked: 0, printed: 0 };
    for (let salt = 0; salt < 1000; salt++) {
      const { program, input } = generate(language, salt);
      const [plain, tracked] = [[], ['b']].map((track) => obstacles(language, program, track).length === 0);
      if (plain) expect(tracked, program).toBe(true);
      if (!tracked) continue;
      const { output, status } = run(language, program, { input, maxSteps: 400 });
      let depth = 0;
      for (const [paren] of output.matchAll(/[()]/g))
        expect((depth += paren === '(' ? 1 : -1), program).toBeGreaterThanOrEqual(0);
      if (status === 'value' || status === 'signal') expect(depth, program).toBe(0);
      counts.plain += Number(plain);
      counts.tracked++;
      counts.printed += Number(output.includes('('));
    }
    expect(counts.tracked).toBeGreaterThan(counts.plain + 50);
    expect(counts.printed).toBeGreaterThan(30);
  });
});

describe('planted faults', { timeout: 120_000 }, () => {
  const leaving = (functions, name, fault) => ({
    ...functions,
    leave: (node, context, signal) => (node.$ === name ? fault : functions.leave)(node, context, signal),
  });
  const keepsFirst = (node, { get, set, value }) => {
    if (typeof get(node.target) === 'symbol') set(node.target, value(node.source));
  };

  test.each([
    ['a sum is its left operand', imp, leaving(impFunctions, 'Add', (node, { value }) => value(node.left))],
    ['input is always 0', imp, leaving(impFunctions, 'Read', () => 0n)],
    ['a second assignment is missed', imp, leaving(impFunctions, 'Assign', keepsFirst)],
    ['`catch` assigns nothing', jumps, { ...jumpsFunctions, resume: undefined }],
    ['`&&` decides on true', jumps, leaving(jumpsFunctions, 'And', () => true)],
  ])('%s', (_, language, functions) => {
    expect(compareClaims(language, functions, [], 1000).wrong).not.toEqual([]);
  });

  const verdict = async (language) =>
    (await check(language, { seed: 'planted', runs: 400, only: ['constants'] })).properties[0];

  test('the checker passes sound functions, and counts only what it compared', async () => {
    const { status, cases, exercised } = await verdict(imp);
    expect(status).toBe('passed');
    expect(exercised).toBeLessThan(cases);
    expect((await verdict(using(imp, { ...impFunctions, leave: () => undefined, prepare: undefined }))).status).toBe(
      'vacuous',
    );
  });

  test.each([
    [leaving(impFunctions, 'Assign', (node, { set }) => void set(node.target, 77n)), /claimed: +77\n +returned: /],
    [leaving(impFunctions, 'Read', () => 77n), /claimed: +77\n +returned: Num/],
    [leaving(impFunctions, 'Add', (node) => node.a.b), /`analyses.leave` of imp failed on `Add`/],
  ])('the checker catches fault %#', async (functions, explanation) => {
    const { status, counterexample } = await verdict(using(imp, functions));
    expect(status).toBe('failed');
    expect(counterexample.explanation).toMatch(explanation);
    expect(counterexample.size).toBeLessThanOrEqual(12);
  });

  test('a language without transfer functions has no such property', async () => {
    await expect(verdict(using(imp, undefined))).rejects.toThrow(/has no property `constants`/);
  });
});

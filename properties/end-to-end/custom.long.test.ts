// Users' abstractions and projections: used by `cfg`, and held to the same properties as the built-in ones.
import { describe, expect, test } from 'vitest';
import { project } from '../../src/cfg/graph/projection.js';
import { LimitError, cfg, check, loadLanguage } from '../../src/index.js';
import { bundled, expectCaught } from '../support/subjects.js';

const imp = await loadLanguage('imp');
const ABSTRACT = ['lifting', 'abstract-transition', 'graph-patterns', 'termination'];
const failures = async (options, runs = 150) =>
  (await check(imp, { seed: 'custom', runs, only: ABSTRACT, ...options })).properties.filter(
    ({ status }) => status !== 'passed',
  );
const labels = (program, options) => cfg(imp, program, options).graphs[0].nodes.map(({ label }) => label);

describe('an abstraction', () => {
  const flags = { value: (value) => (value.$ === 'Flag' ? value : undefined), skip: ['Add'] };

  test('can keep values and skip terms', () => {
    const program = 'If(Flag(true), Write(Add(Read, Read)), Write(Read))';
    expect(labels(program, { abstraction: flags })).toEqual([
      'entry',
      'If(Flag(true), …',
      'Write(Add(Read, Read))',
      'Add(Read, Read)',
      'done: Add(Read, Read)',
      'done: Write(Add(Read, Read))',
      'exit',
    ]);
  });

  test('passes when it is sound', async () => {
    expect(await failures({ abstractions: { flags } })).toEqual([]);
  });

  test.each([
    [
      'turns a value into another',
      { value: (value) => (value.$ === 'Flag' ? { $: 'Flag', bool: true } : undefined) },
      'abstract-transition',
    ],
    ['leaves out a result of a function', { call: (name) => (name === 'less' ? [false] : undefined) }, 'lifting'],
  ])('fails when it %s', async (_, faulty, property) => {
    expect((await failures({ abstractions: { faulty } })).map(({ name }) => name)).toContain(property);
  });

  test('that keeps numbers exactly has no finite graph', () => {
    const exact = {
      value: (value) => value,
      state: (_, content) => content,
      call: (name, [a, b]) => (name === 'add' ? [a + b] : undefined),
    };
    const program = 'Seq(Assign(x, Num(0)), While(Flag(true), Assign(x, Add(Var(x), Num(1)))))';
    const finite = { ...exact, call: undefined };
    expect(labels(program, { abstraction: finite })).toContain('Var(x)  [x = Num(0)]');
    const guarded = { ...exact, call: (name, args) => (args.includes(undefined) ? undefined : exact.call(name, args)) };
    expect(() => labels(program, { abstraction: guarded, maxNodes: 500 })).toThrow(LimitError);
  });

  test.each([
    [{ skip: ['Whle'] }, /skips `Whle`.*did you mean `While`/],
    [{ values: () => undefined }, /unknown part `values`; did you mean `value`/],
    [{ value: () => ({ $: 'Nope' }) }, /`value` of the abstraction .* wrong result: unknown constructor/],
    [{ value: () => null.x }, /`value` of the abstraction .* threw TypeError/],
    ['missing', /exports no abstraction `missing`/],
  ])('that is mistaken is refused: %#', (abstraction, message) => {
    expect(() => labels('Write(Num(1))', { abstraction })).toThrow(message);
  });
});

describe('a projection', () => {
  const whole = () => 'all';

  test('merges nodes, and keeps a self-loop just where they hold a cycle', () => {
    const edges = (program) =>
      cfg(imp, program, { projection: whole }).graphs[0].edges.map(({ from, to }) => [from, to]);
    expect(edges('Seq(Write(Read), Write(Read))')).toEqual([
      [0, 1],
      [1, 2],
    ]);
    expect(edges('Seq(While(Read, Skip), Write(Read))')).toEqual([
      [0, 1],
      [1, 1],
      [1, 2],
    ]);
  });

  test('is checked, and fails if it throws', async () => {
    expect(await failures({ projections: { whole, byKind: ({ construct }) => construct } }, 60)).toEqual([]);
    const [failure] = await failures(
      { projections: { broken: ({ construct }) => construct === 'While' && null.x } },
      60,
    );
    expect(failure.counterexample).toMatchObject({
      size: 3,
      explanation: expect.stringMatching(/projection `broken` threw/),
    });
  });

  test('that drops self-loops, as Definition 5.7 would, is caught', () => {
    const loopless = (graph, projection) => {
      const merged = project(graph, projection);
      return { ...merged, graph: { ...merged.graph, edges: merged.graph.edges.filter(({ from, to }) => from !== to) } };
    };
    expectCaught(
      { ...bundled('imp'), projections: new Map([['whole', whole]]), project: loopless },
      'abstract-transition',
      /loses an edge/,
    );
  });
});

test('each built-in abstraction that applies is checked', () => {
  const names = (language) => bundled(language).views.map(({ transitions }) => transitions.abstraction.name);
  expect(names('imp')).toEqual(['value irrelevance', 'expression irrelevance', 'boolean tracking']);
  expect(names('lambda')).toEqual(['value irrelevance']);
});

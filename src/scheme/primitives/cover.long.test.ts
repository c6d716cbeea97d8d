// Each primitive's abstract meaning covers its concrete one, is monotone, and stops growing with more arguments.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { covers } from '../analysis/covers.js';
import { Char, EOF, Instance, Pair, SchemeError, Str, VOID, listOf } from '../data/datum.js';
import { Domain } from '../analysis/domain.js';
import { InputPort, StringPort } from '../run/io.js';
import { parseNumber } from '../data/numbers.js';
import { APPLY, CALL_CC, Primitive } from './primitive.js';
import { kindOf, may } from '../analysis/values.js';
import { HIDDEN, PRIMITIVES } from './index.js';

const SEED = 1;
const INPUT = '(a #(1 "s") . b)';
const NEVER_RETURN = ['error', 'raise', 'open-output-file'];

// Primitives change their arguments, so what is drawn is a recipe, from which each run builds its own.
const BUILDERS = {
  number: parseNumber,
  constant: (name) => ({ true: true, false: false, null: null, void: VOID, eof: EOF })[name],
  symbol: (name) => Symbol.for(name),
  char: (text) => Char.of(text.codePointAt(0)),
  literal: (text) => new Str(text, true),
  string: (text) => new Str(text),
  procedure: (name) => PRIMITIVES.get(name),
  input: (text) => new InputPort(text),
  output: () => new StringPort(),
  pair: ([car, cdr]) => new Pair(build(car), build(cdr)),
  list: (items) => listOf(items.map(build)),
  vector: (items) => items.map(build),
  record: (fields) => new Instance(build(fields)),
  ring: (item) => {
    const pair = new Pair(build(item), null);
    return (pair.cdr = pair);
  },
  tree: (leaves) => (leaves.length === 1 ? build(leaves[0]) : new Pair(...halves(leaves).map(BUILDERS.tree))),
};
const halves = (items) => [items.slice(0, items.length / 2), items.slice(items.length / 2)];
const build = ([tag, contents]) => BUILDERS[tag](contents);
const tagged = (tag, contents) => fc.tuple(fc.constant(tag), contents);
const among = (tag, ...contents) => tagged(tag, fc.constantFrom(...contents));
const few = (item) => fc.array(item, { maxLength: 3 });

const index = among('number', '0', '1', '2');
const integer = among('number', '0', '1', '2', '-3', '10', '65');
const float = among('number', '0.0', '1.5', '-2.0', '+inf.0', '+nan.0');
const number = fc.oneof(integer, float, among('number', '1/2', '-7/3', '1+2i'));
const symbol = among('symbol', 'a', 'b');
const char = among('char', 'a', 'B', '1', ' ', '😀');
const string = fc.oneof(among('literal', '', 'ab', '12'), among('string', 'aB😀', '1/2', 'xyz'));
const input = among('input', '', INPUT);
const output = among('output', '');
const atom = fc.oneof(
  number,
  symbol,
  char,
  string,
  among('constant', 'true', 'false', 'null', 'void', 'eof'),
  among('procedure', 'car', '+'),
);
const item = fc.oneof(atom, atom, tagged('list', few(atom)), tagged('vector', few(atom)));
const list = tagged('list', few(item));
const vector = tagged('vector', few(item));
const pair = tagged('pair', fc.tuple(item, item));
const tree = tagged('tree', fc.array(atom, { minLength: 16, maxLength: 16 }));
const record = tagged('record', list);
const anything = fc.oneof(atom, atom, list, vector, pair, record, tagged('ring', atom), input, output);

/** The kinds of the arguments, the last of which repeats. */
const SHAPES = [
  ...[anything, integer, float, number, symbol, char, string, list, vector, pair, tree, input, output].map((kind) => [
    kind,
  ]),
  [tagged('list', few(char))],
  [tagged('vector', few(char))],
  [record],
  [among('constant', 'true', 'false')],
  [vector, among('number', '0'), vector, index],
  [string, among('number', '0'), string, index],
  [vector, index],
  [among('string', 'xyz'), char, among('number', '0'), index],
  [pair, among('number', '0'), anything],
  [list, anything],
  [list, index],
  [vector, index, anything],
  [vector, anything],
  [index, anything],
  [index, char],
  [string, index, char],
  [string, index],
  [string, char],
  [char, output],
  [anything, output],
  [symbol, tagged('list', few(symbol))],
  [symbol, tagged('list', few(tagged('pair', fc.tuple(symbol, item))))],
];

const shaped = SHAPES.map((shape) => fc.tuple(...[0, 1, 2, 3].map((i) => shape[Math.min(i, shape.length - 1)])));
const examples = shaped.map((recipes) => fc.sample(recipes, { seed: SEED, numRuns: 4 }));
/** Chance alone would miss a rare kind, so every primitive is also called on each. */
const EACH_KIND = [
  ...['true', 'false', 'null', 'void', 'eof'].map((name) => ['constant', name]),
  ['procedure', 'car'],
  ...[number, symbol, char, string, pair, vector, record, input, output].flatMap((kind) =>
    fc.sample(kind, { seed: SEED, numRuns: 1 }),
  ),
].map((recipe) => [
  { recipes: Array(4).fill(recipe), extra: 0, views: Array(4).fill('exact'), other: ['symbol', 'a'] },
]);
const countOf = ({ least, most }, extra) => Math.min(least + extra, most, 4);

/** Undefined if the primitive refuses. */
function run(primitive, args) {
  const chunks = [INPUT];
  try {
    return primitive.concrete(args, { read: () => chunks.pop(), write: () => {}, open: () => INPUT });
  } catch (error) {
    if (!(error instanceof SchemeError)) throw error;
  }
}

/** Mostly of the shapes on which the primitive has been seen to return. */
function callsOf(primitive) {
  const returns = (recipes, i) => run(primitive, recipes.slice(0, countOf(primitive, i)).map(build)) !== undefined;
  const fitting = shaped.filter((_, i) => examples[i].some(returns));
  return fc.record({
    recipes: fc.oneof({ arbitrary: fc.oneof(...fitting, shaped[0]), weight: 5 }, fc.oneof(...shaped)),
    extra: fc.nat(3),
    views: fc.array(fc.constantFrom('exact', 'literal', 'any', 'joined'), { minLength: 4, maxLength: 4 }),
    other: anything,
  });
}

function isLiteral(root) {
  const parts = new Set([root]);
  for (const part of parts) {
    if (part instanceof Pair) parts.add(part.car).add(part.cdr);
    else if (Array.isArray(part)) for (const element of part) parts.add(element);
    else if (['procedure', 'void', 'eof', 'port', 'record'].includes(kindOf(part)) || part?.constant === false)
      return false;
  }
  return true;
}

function analysis() {
  const domain = new Domain();
  const store = domain.direct;
  const made = new Map();
  let sites = 0;
  /** The tightest abstraction, in which each pair and vector has its own addresses. */
  function exact(datum) {
    if (made.has(datum)) return made.get(datum);
    if (datum instanceof Primitive) return domain.primitive(datum);
    if (datum instanceof Str && !datum.constant) return domain.all('string');
    if (datum instanceof Instance)
      return HIDDEN.get('record').abstract([exact(datum.fields)], domain.heapAt(`${sites++}`, store));
    if (!(datum instanceof Pair || Array.isArray(datum))) return domain.literal(datum, `${sites++}`, store);
    const heap = domain.heapAt(`${sites++}`, store);
    const value = datum instanceof Pair ? heap.pair() : heap.vector();
    made.set(datum, heap.of([value]));
    if (datum instanceof Pair) for (const field of ['car', 'cdr']) heap.write(value[field], exact(datum[field]));
    else for (const element of datum) heap.write(value.elements, exact(element));
    return made.get(datum);
  }
  function abstraction(datum, view) {
    if (view === 'exact' || view === 'joined' || !isLiteral(datum)) return exact(datum);
    return view === 'any' ? domain.all('any') : domain.literal(datum, `${sites++}`, store);
  }
  return { abstraction, heap: domain.heapAt('call', store) };
}

function check(primitive) {
  let returned = 0;
  const property = fc.property(callsOf(primitive), ({ recipes, extra, views, other }) => {
    const { abstraction, heap } = analysis();
    const args = recipes.slice(0, countOf(primitive, extra)).map(build);
    const others = abstraction(build(other), 'exact');
    const narrow = args.map((arg, i) =>
      heap.union(abstraction(arg, views[i]), views[i] === 'joined' ? others : heap.none),
    );
    const concrete = run(primitive, args);
    const result = primitive.abstract(narrow, heap);
    if (concrete !== undefined) {
      returned++;
      if (!covers(result, concrete)) throw new Error('the result is not covered');
    }
    if (!args.every((arg, i) => covers(narrow[i], arg))) throw new Error('a changed argument is not covered');
    const joined = primitive.abstract(
      narrow.map((values) => heap.union(values, others)),
      heap,
    );
    if (heap.union(joined, result) !== joined) throw new Error('it is not monotone');
    if (primitive.most !== Infinity) return;

    const withMore = (count) => primitive.abstract([...narrow, ...Array(count).fill(others)], heap);
    const contents = () => [heap.pair().car, heap.pair().cdr, heap.vector().elements].map(heap.read);
    const enough = [1, 2].map(withMore).reduce(heap.union, result);
    const before = contents();
    if (heap.union(enough, withMore(3)) !== enough || contents().some((values, i) => values !== before[i]))
      throw new Error('it grows with a third summary argument');
  });
  // Where the heap is used there is more to go wrong.
  const usesHeap = /^(cons|c[ad]{1,2}r|set-|mem|ass|append|reverse|length)|list|vector|record/.test(primitive.name);
  return { ...fc.check(property, { seed: SEED, examples: EACH_KIND, numRuns: usesHeap ? 120 : 40 }), returned };
}

describe('the abstract meaning covers the concrete one', () => {
  const table = [...PRIMITIVES, ...HIDDEN].filter(([, primitive]) => primitive !== APPLY && primitive !== CALL_CC);

  test.each(table)('%s', (name, primitive) => {
    const outcome = check(primitive);
    expect(outcome.failed && `${outcome.errorInstance}: ${fc.stringify(outcome.counterexample)}`).toBe(false);
    expect(outcome.returned > 0).toBe(!NEVER_RETURN.includes(name));
  });
});

describe('a planted fault is caught', () => {
  const abstractOf = (name) => PRIMITIVES.get(name).abstract;
  const planted = (name, abstract) => {
    const { least, most, concrete } = PRIMITIVES.get(name);
    return check(new Primitive(name, least, most, concrete, abstract));
  };

  test.each([
    ['cdr', 'the result', abstractOf('car')],
    ['procedure?', 'the result', (_, heap) => heap.all('false')],
    ['list->vector', 'the result', (_, heap) => heap.none],
    ['zero?', 'the result', (_, heap) => heap.all('false')],
    ['set-car!', 'a changed argument', abstractOf('set-cdr!')],
    ['vector-set!', 'a changed argument', (_, heap) => heap.all('void')],
    [
      'not',
      'monotone',
      ([x], heap) => (x.items.length > 1 && !may(x, 'false') ? heap.none : abstractOf('not')([x], heap)),
    ],
    ['+', 'grows', (args, heap) => (args.length > 4 ? heap.all('number', 'eof') : heap.all('number'))],
  ])('%s: %s', (name, complaint, abstract) => {
    expect(String(planted(name, abstract).errorInstance)).toContain(complaint);
  });

  test('and shrunk', () => {
    const { counterexample, numShrinks } = planted('reverse', ([x], heap) => heap.union(x, heap.all('null')));
    expect(numShrinks).toBeGreaterThan(0);
    expect(counterexample[0].recipes[0][1]).toHaveLength(2);
  });
});

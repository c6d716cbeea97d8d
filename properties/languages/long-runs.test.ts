// A long run goes on in direct style, on packed terms. It must do what the plain steps do, at the edges of each representation too.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { opened } from '../../src/api/language.js';
import { readProgram } from '../../src/api/program.js';
import { startConfig } from '../../src/core/sos.js';
import { newWorld } from '../../src/core/world.js';
import { parseLanguage, run } from '../../src/index.js';
import { machinesOf } from '../../src/machine/machines.js';
import { LongRun } from '../../src/machine/run/long-run.js';
import { EMPTY } from '../../src/machine/state.js';
import { printTerm } from '../../src/term/print.js';

const OPERATIONS = {
  'Add(a, b)': 'show(add(a, b))',
  'Sub(a, b)': 'show(sub(a, b))',
  'Mul(a, b)': 'show(mul(a, b))',
  'Div(a, b)': 'show(div(a, add(mul(b, 2), 1)))',
  'Mod(a, b)': 'show(mod(a, add(mul(b, 2), 1)))',
  'Same(a, b)': 'truth(equal(sub(add(a, b), b), neg(neg(mul(a, 1)))))',
  'Less(a, b)': 'concat(truth(less(a, b)), truth(lessEq(show(a), show(b))))',
};
const UPDATES = {
  'Put(a, b)': 'heap: h[a := b]',
  'Drop(a, b)': 'heap: remove(h, a)',
  'New(a, b)': 'heap: h[fresh(h) := fresh(remove(h[b := a], a))]',
  'Fill(a, b)': 'heap: fill(mod(a, 40), b, h)',
  'Swap(a, b)': 'heap: s[a := b], spare: h',
  'Copy(a, b)': 'heap: h[a := b], spare: h',
  'Clear(a, b)': 'spare: {1: 2}',
  'Count(a, b)': 'heap: h[0 := length(concat(keys(h), keys(s)))][1 := first(keys(h))][2 := first(reverse(keys(h)))]',
};
const rules = (table, rule) =>
  Object.entries(table).map(([left, right]) => `rule ${left.slice(0, -6).toLowerCase()}\n${rule(left, right)}`);

const textOf = (more) => `
language long
syntax Op ::= ${[...Object.keys(OPERATIONS), ...Object.keys(UPDATES)].map((op) => op.replace('a, b', 'Int, Int')).join(' | ')}
syntax S ::= Do(Op) | Then(S, S) | Spin(Int) | Deep(Int) | Flood(Int) | Echo | Grow(String) | Nest(Int) | value Done${more}
state heap: Map(Int, Int) = {}
state spare: Map(Int, Int) = {}
program S
context E ::= Then(E, _)
evaluate in E
function truth(Bool): String
  truth(true) = "t"
  truth(false) = "f"
function fill(Int, Int, Map(Int, Int)): Map(Int, Int)
  fill(n, _, m) = m where lessEq(n, 0)
  fill(n, from, m) = fill(sub(n, 1), add(from, 1), m[from := n])
function first(List(Int)): Int
  first([]) = 0
  first([n, .._]) = n
function depth(Int): Int
  depth(0) = 0
  depth(n) = add(1, depth(sub(n, 1)))
rule then
  Then(Done, s) --> s
rule spin
  n != 0
  ---
  Spin(n) --> Spin(sub(n, 1))
rule spun
  Spin(0) --> Done
rule nest
  n != 0
  ---
  Nest(n) --> Then(Nest(sub(n, 1)), Do(Put(n, n)))
rule nested
  Nest(0) --> Done
rule deep
  print(show(depth(n)))
  ---
  Deep(n) --> Done
rule flood
  <Flood(n), heap: h> --> <Done, heap: fill(n, 0, h)>
rule echo
  print(readLine())
  ---
  Echo --> Done
rule grow
  Grow(s) --> Grow(concat(s, s))
${rules(OPERATIONS, (left, right) => `print(concat(${right}, " "))\n---\nDo(${left}) --> Done`).join('\n')}
${rules(UPDATES, (left, right) => `<Do(${left}), heap: h, spare: s> --> <Done, ${right}>`).join('\n')}`;

/** In the first, a constructor holds a map of the heap's sort, so all maps are persistent. In the second, the heap is changed in place. */
const PERSISTENT = parseLanguage(textOf(' | runtime value Hold(Map(Int, Int))'));
const IN_PLACE = parseLanguage(textOf(''));

const inTurn = (statements) => statements.reduceRight((rest, each) => `Then(${each}, ${rest})`);
const afterAWhile = (...statements) => inTurn(['Spin(120000)', ...statements]);

test.each([
  ['persistent', PERSISTENT, 0],
  ['changed in place', IN_PLACE, 1],
])('integers, and maps that are %s, agree with the plain steps', (_, language, heaps) => {
  const loaded = opened(language);
  const machine = machinesOf(loaded).direct();
  expect(machine.packing.heaps.size).toBe(heaps);
  const edges = [2n ** 26n, 2n ** 31n, 2n ** 53n, 2n ** 64n].flatMap((n) => [n - 1n, n, n + 1n, 1n - n, -n]);
  const integer = fc.oneof(fc.bigInt(-3n, 40n), fc.bigInt(0n, 600n), fc.constantFrom(...edges));
  const operation = fc.tuple(fc.constantFrom(...Object.keys({ ...OPERATIONS, ...UPDATES })), integer, integer);
  fc.assert(
    fc.property(fc.array(operation, { minLength: 1, maxLength: 30, size: 'max' }), (operations) => {
      const program = inTurn(operations.map(([op, a, b]) => `Do(${op.replace('a, b', `${a}, ${b}`)})`));
      const { state, steps, output } = run(language, program);
      const start = { ...startConfig(loaded, readProgram(loaded, program).term, newWorld()), stack: EMPTY };
      const [long, found] = [new LongRun(machine, start, {}), { steps: 0, output: '' }];
      for (let taken; (taken = long.advance(7)) > 0; found.steps += taken) found.output += long.takeOutput();
      expect([found, long.ending.store.map((part) => printTerm(part))]).toEqual([
        { steps, output },
        Object.values(state),
      ]);
    }),
    { numRuns: 300 },
  );
});

test.each([
  ["a function that recurses deeper than JavaScript's stack", 'Deep(20000)'],
  ['a step with many updates', 'Flood(500)'],
  ['a deep context', 'Nest(3000)'],
  ['a stuck term', 'Then(Echo, Done)'],
])('a long run gets past %s', (_, statement) => {
  const [short, long] = [inTurn(['Spin(0)', statement, 'Spin(9)']), afterAWhile(statement, 'Spin(9)')];
  const [expected, found] = [run(IN_PLACE, short), run(IN_PLACE, long)];
  const endOf = ({ status, term, output, state }) => ({ status, term, output, state });
  expect([endOf(found), found.steps]).toEqual([endOf(expected), expected.steps + 120_000]);
});

test('a long run stops at the very step that it may take', () => {
  expect(run(IN_PLACE, 'Spin(500000)', { maxSteps: 123_456 })).toMatchObject({ status: 'limit', term: 'Spin(376544)' });
});

test('a long run writes out a prompt before it waits for input', () => {
  const events = [];
  const input = () => (events.push('read') < 3 ? 'line\n' : undefined);
  run(IN_PLACE, afterAWhile('Deep(1)', 'Echo'), { input, onOutput: (text) => events.push(text) });
  expect(events).toEqual(['1', 'read', 'line']);
});

test('a long run reports a limit', () => {
  expect(() => run(IN_PLACE, afterAWhile('Grow("ab")'))).toThrow(/a string passed the limit/);
});

test('a long run tests a component that a rule only hands on', () => {
  const language = parseLanguage(`
    language waits
    syntax E ::= Spin(Int) | Wait | value Done
    state pending: E = Wait
    values v
    rule spin
      n != 0
      ---
      Spin(n) --> Spin(sub(n, 1))
    rule spun
      <Spin(0), pending: v> --> <Done, pending: v>`);
  expect(run(language, 'Spin(150000)')).toMatchObject({ status: 'stuck', term: 'Spin(0)' });
});

import { expect, test } from 'vitest';
import { equal } from '../term/compare.js';
import { printTerm } from '../term/print.js';
import { languageFrom } from '../lower/load.js';
import { readTerm } from '../syntax/notation.js';
import { sourceOf } from '../syntax/source.js';
import { fromTree, toTree } from './tree.js';

const language = languageFrom(
  sourceOf(
    'test.sos',
    `language test
     syntax E ::= Not(arg: E) | All(items: List(E)) | Env(Map(Name, Int)) | value Lit(Bool, String) | runtime Hole
     syntax T ::= Unit
     rule r Not(e) --> e`,
  ),
);
const from = (tree, options?) => fromTree(language, tree, language.program, options);
const LIT = { $: 'Lit', bool: false, string: '' };

test('a term and its tree', () => {
  const term = readTerm(language, sourceOf('', 'All([Env({x: 1}), Lit(false, "")])'));
  const tree = toTree(term);
  expect(tree).toMatchObject({ $: 'All', items: [{ $: 'Env', map: new Map([['x', 1n]]) }, LIT] });
  expect(tree.items[0].$span).toEqual({ line: 1, column: 6, endLine: 1, endColumn: 17 });
  expect(equal(from(tree), term)).toBe(true);
  expect(from(tree).at).toBe(term.at);
});

test('unknown parts of an abstract term are undefined', () => {
  const map = new Map([
    ['x', undefined],
    ['y', 2],
    [undefined, 3],
  ]);
  const term = from({ $: 'All', items: [undefined, { $: 'Env', map }] }, { abstract: true });
  expect(printTerm(term)).toBe('All([⋆All, Env({x: ⋆Val, y: 2, …})])');
  expect(toTree(term).items[0]).toBeUndefined();
});

test('a deep tree, and one that shares a part', () => {
  let tree = { $: 'All', items: [LIT, LIT] };
  for (let i = 0; i < 100_000; i++) tree = { $: 'Not', arg: tree };
  const term = from(tree);
  expect(equal(from(toTree(term)), term)).toBe(true);
});

const cycle = { $: 'All', items: [] };
cycle.items.push({ $: 'Not', arg: cycle });

test.each([
  [{ $: 'Nott' }, 'unknown constructor `Nott`; did you mean `Not`?'],
  [{ $: 'Not' }, '`Not` lacks its field `arg`'],
  [{ $: 'Not', agr: LIT }, '`Not` has no field `agr`; did you mean `arg`?'],
  [{ $: 'Hole' }, '`Hole` is made only by rules'],
  [{ ...LIT, $span: { start: 1 } }, 'the `$span` of `Lit` needs whole numbers'],
  [
    { $: 'All', items: [LIT, { $: 'Not', arg: { $: 'Unit' } }] },
    'at All.items[1] > Not.arg: expected a term of sort `E`',
  ],
  [
    { $: 'Env', map: new Map([['x', 1.5]]) },
    'at Env.map[x]: expected a term of sort `Int` (a bigint or a safe integer)',
  ],
  [{ $: 'Not', arg: null }, 'but found `null`'],
  [cycle, 'the tree contains itself'],
])('a wrong tree %#', (tree, message) => {
  expect(() => from(tree)).toThrow(message);
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { viewOf } from './views.js';

const semantics = readFileSync('corpora/stlc/stlc.sos', 'utf8');
const shown = async (view, program, choice = undefined) => (await viewOf(view, { semantics, program, choice })).shown;

test('the steps of a run name their rules', async () => {
  expect(await shown('steps', '(λx:int. x + 1) 2', 'sos')).toEqual({
    kind: 'steps',
    steps: [
      { state: '(λx:int. x + 1) 2', rules: [] },
      { state: '2 + 1', rules: ['beta'] },
      { state: '3', rules: ['add'] },
    ],
    ending: 'The run ends with a value.',
  });
  expect((await shown('steps', '1 2', 'am')).ending).toBe('The run is stuck: no rule applies to `1 2`.');
});

test('a mistake in the program is marked where it stands', async () => {
  expect((await shown('steps', '1 +')).marks).toMatchObject([{ span: { line: 1, column: 3 }, severity: 'error' }]);
});

test('a derivation is of a judgment or of a step', async () => {
  expect((await shown('derivation', '(λx:int. x) 2')).tree).toMatchObject({
    conclusion: '{} ⊢ (λx:int. x) 2 : int',
    premises: [{ rule: 't-lam' }, { rule: 't-num' }],
  });
  expect((await shown('derivation', '1 2')).text).toMatch(/^There is no derivation\./);
  expect((await shown('derivation', '1 + 2 + 3', 'the step rules')).tree).toMatchObject({
    conclusion: '1 + 2 + 3 ⟶ 3 + 3',
    premises: [{ rule: 'add', conclusion: '1 + 2 ⟶ 3' }],
  });
});

test('both graphs are drawn', async () => {
  const svg = expect.stringContaining('<svg');
  expect(await shown('flow', '1 + 2')).toMatchObject({ svg, caption: 'Control flow of main.' });
  expect(await shown('states', '1 + 2 + 3')).toMatchObject({ svg, caption: '3 states and 1 outcome.' });
});

import { expect, test } from 'vitest';
import { sourceOf } from '../../src/syntax/source.js';
import { showTerm } from '../../src/term/print.js';
import { ML, syntaxOf } from './support.js';

const { language } = syntaxOf(ML);

test.each([
  ['to the left', Array(100_000).fill('1').join(' + ')],
  ['to the right', Array(100_000).fill('a').join('; ')],
  ['in brackets', `${'f ('.repeat(50_000)}f x${')'.repeat(50_000)}`],
  ['in a list', `{${Array(100_000).fill('1').join(', ')}}`],
])('a long chain %s is read and written', (_, text) => {
  expect(showTerm(language.written.parse(sourceOf('p', text), language.program)) === text).toBe(true);
});

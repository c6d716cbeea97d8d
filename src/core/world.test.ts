import { expect, test } from 'vitest';
import { parseLanguage, run } from '../index.js';

const characters = parseLanguage(`language characters
  syntax E ::= All(List(String)) | Past | value Is(List(String))
  rule more  not(atEnd()) --- All(seen) --> All(concat(seen, [readChar()]))
  rule done  atEnd() --- All(seen) --> Is(seen)
  rule past  Past --> Is([readLine(), readChar()])`);

test('`readChar` reads code points, even one that is split between chunks', () => {
  const chunks = ['a\uD83D', '', '\uDE00\n', 'é'];
  expect(run(characters, 'All([])', { input: () => chunks.shift() }).term).toBe('Is(["a", "😀", "\\n", "é"])');
});

test('`readChar` goes on from `readLine`, and has no result at the end', () => {
  expect(run(characters, 'Past', { input: 'ab\ncd' }).term).toBe('Is(["ab", "c"])');
  expect(run(characters, 'Past', { input: 'ab\n' }).status).toBe('stuck');
});

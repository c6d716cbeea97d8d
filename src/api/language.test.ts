import { expect, test } from 'vitest';
import { InputError, loadLanguage, parseLanguage } from '../index.js';

test('a language loads by name or by path', async () => {
  expect((await loadLanguage('imp')).name).toBe('imp');
  expect((await loadLanguage('corpora/lambda/lambda.sos')).name).toBe('lambda');
});

test.each([
  ['an unknown name', 'fortran', /neither a file nor a bundled language; those are .*imp/],
  ['the name of a folder', 'src', /neither a file nor a bundled language/],
  ['a name too long for a file', 'a'.repeat(300), /neither a file nor a bundled language/],
  ['a path through a file', 'package.json/imp.sos', /there is no such file/],
])('%s is an InputError', async (_, lang, message) => {
  await expect(loadLanguage(lang)).rejects.toThrow(InputError);
  await expect(loadLanguage(lang)).rejects.toThrow(message);
});

test('a mistake in a text is blamed on the name that it was given', () => {
  const text = 'language l\nsyntax S ::= Wrap(Absent)';
  expect(() => parseLanguage(text)).toThrow(/^semantics\.sos:2:19: /);
  expect(() => parseLanguage(text, 'mine.sos')).toThrow(/^mine\.sos:2:19: /);
});

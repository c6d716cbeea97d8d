import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinWords, splitWords } from './words.js';

const { raw } = String;

test.each([
  [raw`C:\tools\impl.exe {}`, [raw`C:\tools\impl.exe`, '{}']],
  [raw`"C:\Program Files\impl.exe" \\host\share\ -x`, [raw`C:\Program Files\impl.exe`, '\\\\host\\share\\', '-x']],
  [raw`C:\Users\O'Neil\a.exe -e 'say "a b"'`, [raw`C:\Users\O'Neil\a.exe`, '-e', 'say "a b"']],
  [raw`a\\\b d"e f"g h`, [raw`a\\\b`, 'de fg', 'h']],
  [raw`a\\\"b "c\\" a\\\\"b c" "" "a""b"`, [raw`a\"b`, 'c\\', raw`a\\b c`, '', 'a"b']],
])('on Windows, %s is split as its programs do', (line, words) => {
  expect(splitWords(line, 'win32')).toEqual(words);
});

test.each(['a "b', 'a"b', "a 'b", raw`"C:\a b\"`])('on Windows, %s has no closing quote', (line) => {
  expect(() => splitWords(line, 'win32')).toThrow('has no closing');
});

test('each platform has its own quotes', () => {
  const words = [raw`C:\a\l.sos`, 'a b\\', 'say "a&b"'];
  expect(joinWords(words, 'win32')).toBe(raw`C:\a\l.sos "a b\\" "say ""a&b"""`);
  expect(joinWords(words, 'linux')).toBe(raw`'C:\a\l.sos' 'a b\' 'say "a&b"'`);
});

test.each(['win32', 'linux'])('on %s, splitting undoes joining', (platform) => {
  const word = fc.string({ unit: fc.constantFrom(...'a \\"\'{&é\n') });
  const law = fc.property(fc.array(word), (words) => {
    expect(splitWords(joinWords(words, platform), platform)).toEqual(words);
  });
  fc.assert(law, { seed: 1, numRuns: 2000 });
});

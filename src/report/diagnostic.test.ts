import { expect, test } from 'vitest';
import { InputError } from '../term/errors.js';
import { formatError } from './diagnostic.js';

function frame(text, line, column, endColumn, endLine = line) {
  return formatError(new InputError('bad', { source: { file: 'f', text }, line, column, endLine, endColumn })).split(
    '\n',
  );
}

test('an error with no place is its message', () => {
  expect(formatError(new InputError('bad'))).toBe('bad');
});

test('the frame has two lines above and one below', () => {
  expect(frame('a\nb\nc\nd word\ne\nf', 4, 3, 7)).toEqual([
    'f:4:3: bad',
    '  2 | b',
    '  3 | c',
    '> 4 | d word',
    '    |   ^^^^',
    '  5 | e',
  ]);
});

test('a place of several lines is marked to the end of its first', () => {
  expect(frame('a bc\nd', 1, 3, 2, 2)[2]).toBe('    |   ^^');
});

test('of a long line, the part around the place is shown', () => {
  const [, source, marker] = frame(`${'.'.repeat(5000)}word${'.'.repeat(5000)}`, 1, 5001, 5005);
  expect(source.length).toBeLessThan(200);
  expect(marker.indexOf('^^^^')).toBe(source.indexOf('word'));
});

test.each(['\u001b', '\u2028', '\u2029'])('%j is replaced, and does not move the marker', (character) => {
  expect(frame(`${character} word`, 1, 3, 7).slice(1)).toEqual(['> 1 | \uFFFD word', '    |   ^^^^']);
});

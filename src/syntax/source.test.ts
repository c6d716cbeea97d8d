import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readSource } from './source.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(bytes) {
  const file = join(folder, 'p.term');
  writeFileSync(file, bytes);
  return readSource(file).text;
}

const TEXT = '# σ\nText("é")\n';

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
])('reads %s', (_, bytes) => expect(read(bytes)).toBe(TEXT));

test('a legacy code page is refused at its first odd byte', () => {
  expect(() => read(Buffer.from('\nText("é")', 'latin1'))).toThrow('p.term:2:7: this is not UTF-8 text');
});

test('says why a file cannot be read', () => {
  expect(() => readSource(join(folder, 'absent'))).toThrow('there is no such file');
  expect(() => readSource(folder)).toThrow('it is a folder');
});

import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { writeAtomically } from './write.js';

let folder, file;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'stepcheck-write-'));
  file = join(folder, 'a.txt');
  fs.writeFileSync(file, 'old', { mode: 0o600 });
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

test('a reader that has begun keeps the old text, and the file keeps its mode', () => {
  const reader = fs.openSync(file, 'r');
  writeAtomically(file, 'new');
  expect([fs.readFileSync(reader, 'utf8'), fs.readFileSync(file, 'utf8')]).toEqual(['old', 'new']);
  fs.closeSync(reader);
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  expect(fs.readdirSync(folder)).toEqual(['a.txt']);
});

test('a write that fails leaves the old file and nothing else', () => {
  expect(() => writeAtomically(file, undefined)).toThrow();
  expect([fs.readFileSync(file, 'utf8'), fs.readdirSync(folder)]).toEqual(['old', ['a.txt']]);
});

test.each(['a.txt', 'absent.txt'])('a link to %s stays a link', (target) => {
  const link = join(folder, 'link');
  fs.symlinkSync(target, link);
  writeAtomically(link, 'new');
  expect([fs.readlinkSync(link), fs.readFileSync(join(folder, target), 'utf8')]).toEqual([target, 'new']);
});

import { chmodSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { cached } from './cache.js';

let scratch, folder;
const get = (input, code) => cached(['peggy'], [input], () => code);
const entry = () => join(folder, readdirSync(folder)[0]);

beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), 'stepcheck-cache-'));
  folder = join(scratch, 'cache');
  vi.stubEnv('STEPCHECK_CACHE', folder);
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(scratch, { recursive: true });
});

test('code is made once for each input', () => {
  expect([get('a', 'one'), get('a', 'two'), get('b', 'three')]).toEqual(['one', 'one', 'three']);
});

test('an entry that is cut short is made again', () => {
  get('a', 'one');
  writeFileSync(entry(), readFileSync(entry(), 'utf8').slice(0, -1));
  expect([get('a', 'two'), get('a', 'three')]).toEqual(['two', 'two']);
});

test('a folder that cannot be made is done without', () => {
  writeFileSync(folder, '');
  expect([get('a', 'one'), get('a', 'two')]).toEqual(['one', 'two']);
});

test.skipIf(process.platform === 'win32')('what others could have written is not used', () => {
  get('a', 'one');
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  chmodSync(entry(), 0o666);
  expect(get('a', 'two')).toBe('two');
  chmodSync(folder, 0o777);
  expect(get('a', 'three')).toBe('three');
});

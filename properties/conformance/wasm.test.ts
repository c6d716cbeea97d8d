// The official test suite of WebAssembly 1.0.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { runScript } from '../wasm/scripts.js';

const FOLDER = join(ROOT, '../shared/corpus/wasm');
const files = existsSync(FOLDER) ? readdirSync(FOLDER).filter((file) => file.endsWith('.wast')) : [];

describe.skipIf(files.length === 0)('wasm', async () => {
  const wasm = await loadLanguage('wasm');

  test('all assertions hold', () => {
    const results = files.map((file) => runScript(wasm, join(FOLDER, file)));
    expect(results.flatMap(({ failures }) => failures)).toEqual([]);
    expect(results.reduce((sum, { held }) => sum + held, 0)).toBe(16_781);
  });
});

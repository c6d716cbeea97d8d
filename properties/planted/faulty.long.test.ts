// Semantics with one fault each. expected.json names the property that must fail, and a smallest witness.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';

const FOLDER = join(ROOT, 'properties/planted/faulty');
const expected = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));

test.each(expected)('$file fails $fails', async ({ file, fails, size }) => {
  const language = await loadLanguage(join(FOLDER, file));
  const { ok, properties } = await check(language, { seed: 'one', only: [fails] });
  expect(ok).toBe(false);
  expect(properties[0].counterexample.size).toBeLessThanOrEqual(size);
});

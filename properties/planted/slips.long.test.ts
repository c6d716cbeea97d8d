// Slips in type systems and other semantics from textbooks, each found by a stated property with no generator written.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, loadLanguage, parseLanguage } from '../../src/index.js';
import { slipsIn } from '../support/slips.js';

const SLIPS = ['slips', 'unseen'].flatMap((folder) => slipsIn(join(import.meta.dirname, folder)));

test.each(SLIPS)('$name is found, and shrunk', async ({ text, file, property, size }) => {
  const { properties } = await check(parseLanguage(text, file), { seed: 's0', only: [property] });
  expect(properties[0].counterexample?.size).toBeLessThanOrEqual(size + 2);
});

describe('without its slips', () => {
  test.each([...new Set(SLIPS.map(({ file }) => file))])('%s passes', async (file) => {
    const only = [...new Set(SLIPS.filter((slip) => slip.file === file).map(({ property }) => property))];
    const { properties } = await check(await loadLanguage(file), { seed: 's0', only, runs: 100 });
    expect(properties.map(({ status }) => status)).toEqual(only.map(() => 'passed'));
  });
});

// The theorems on a thousand random languages, with a few programs each.
import { expect, test } from 'vitest';
import { randomLanguage } from '../support/languages/index.js';
import { SEED, checkLanguage } from '../support/random-languages.js';

const BATCH = 100;

test.each(Array.from({ length: 10 }, (_, i) => i * BATCH))('a hundred random languages from number %i', (from) => {
  let graphed = 0;
  for (let index = from; index < from + BATCH; index++) {
    const { failure, report } = checkLanguage(randomLanguage(SEED, index), { seed: SEED, runs: 6 });
    if (failure) expect.fail(`language ${index}: ${failure}`);
    if (report.properties.find(({ name }) => name === 'graph-patterns').status === 'passed') graphed++;
  }
  // A theorem that is skipped or vacuous does not fail either.
  expect(graphed).toBeGreaterThan(BATCH * 0.8);
});

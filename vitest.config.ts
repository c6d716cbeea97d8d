import { defineConfig } from 'vitest/config';
import { LANGUAGES, LONG, languagesThen, textbookRuns } from './properties/support/projects.js';

/** The bundled languages get few programs here, and more in `npm run test:long`. Any other gets 500. */
const RUNS = { closures: 50, cps: 50, imp: 50, jumps: 50, lambda: 50, typed: 50, mitscript: 30, tiger: 30, wasm: 3 };

const suites = {
  include: ['{src,properties}/**/*.test.ts'],
  exclude: [LANGUAGES, ...LONG, 'properties/{browser,conformance}/**'],
  // Suites share their modules, so each must undo its mocks and the limits that it sets.
  isolate: false,
};

export default defineConfig({
  test: {
    ...languagesThen(suites, { ...RUNS, ...textbookRuns(20) }),
    coverage: {
      include: ['src/**/*.ts'],
      reportsDirectory: 'reports/coverage',
      reporter: ['text-summary', 'html', 'lcov'],
      reportOnFailure: true,
    },
  },
});

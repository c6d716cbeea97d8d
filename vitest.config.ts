import { defineConfig } from 'vitest/config';
import { CORPORA, findLanguages, reportName } from './properties/support/corpora.js';
import { verdicts } from './properties/support/reporter.js';

const LANGUAGES = 'properties/languages/languages.test.ts';

export default defineConfig({
  test: {
    // Each language is a project of its own, so that languages run side by side and `--shard` can divide them.
    projects: [
      ...findLanguages(CORPORA).map((file) => ({
        extends: true as const,
        test: { name: reportName(file), include: [LANGUAGES], env: { STEPCHECK_LANGUAGE: file } },
      })),
      {
        extends: true,
        test: {
          name: '(stepcheck)',
          include: ['{src,properties}/**/*.test.ts'],
          exclude: [LANGUAGES, '**/*.long.test.ts', 'properties/{browser,conformance}/**'],
        },
      },
    ],
    // For the tests that import parts of the engine, and no entry point.
    setupFiles: ['src/host/node.ts'],
    // Checks are bounded by counts of cases and steps, never by the clock.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Checks make many short-lived terms.
    execArgv: ['--max-semi-space-size=64'],
    maxWorkers: '100%',
    reporters: ['default', verdicts],
    coverage: {
      include: ['src/**/*.ts'],
      reportsDirectory: 'reports/coverage',
      reporter: ['text-summary', 'html', 'lcov'],
      reportOnFailure: true,
    },
  },
});

import { defineConfig } from 'vitest/config';
import { verdicts } from './properties/verdicts.js';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'properties/**/*.test.ts'],
    // Checks are bounded by counts of cases and steps, never by the clock.
    testTimeout: 600_000,
    hookTimeout: 600_000,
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

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'properties/**/*.test.ts'],
    // Checks are bounded by counts of cases and steps, never by the clock.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: '100%',
    // Shows each property of each language by name, and only a summary of the other files.
    reporters: ['default'],
    coverage: {
      include: ['src/**/*.ts'],
      reportsDirectory: 'reports/coverage',
      reporter: ['text-summary', 'html', 'lcov'],
      reportOnFailure: true,
    },
  },
});

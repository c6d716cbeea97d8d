import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['properties/conformance/**/*.test.ts'],
    setupFiles: ['src/host/node.ts'],
    testTimeout: 3_600_000,
    maxWorkers: '100%',
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['properties/browser/**/*.test.ts'],
    setupFiles: ['src/host/node.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});

// The suites that try thousands of programs or start many processes, which `npm test` leaves out to stay quick.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['properties/**/*.long.test.ts'],
    setupFiles: ['src/host/node.ts'],
    testTimeout: 600_000,
    maxWorkers: '100%',
  },
});

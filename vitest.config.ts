import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,tests,benchmarks}/**/*.test.ts'],
    // By default one core is left idle, which on two is half of them.
    maxWorkers: '100%',
    // Limits that catch a hang, on a slow and busy machine too. Speed is measured in benchmarks/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,tests,benchmarks}/**/*.test.ts'],
    // Limits that catch a hang, on a slow and busy machine too. Speed is measured in benchmarks/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

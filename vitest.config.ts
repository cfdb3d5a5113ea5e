import { defineConfig } from 'vitest/config';

/** These mock a module or a global, or add rows to the tables of kinds, so each needs modules of its own. */
const ISOLATED: string[] = [
  'packages/bautin/src/command/{export,files}.test.ts',
  'packages/explorer/**/*.test.ts',
  'tests/architecture/*.test.ts',
];
const NO_PACKAGES = '**/node_modules/**';

export default defineConfig({
  test: {
    // By default one core is left idle, which on two is half of them.
    maxWorkers: '100%',
    // Limits that catch a hang, on a slow and busy machine too. Speed is measured in benchmarks/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED, exclude: [NO_PACKAGES] } },
      {
        extends: true,
        // Loading and optimising the engine anew for each file would take a quarter of the whole time.
        test: {
          name: 'shared',
          include: ['{packages,tests,benchmarks}/**/*.test.ts'],
          exclude: [...ISOLATED, NO_PACKAGES],
          isolate: false,
        },
      },
    ],
  },
});

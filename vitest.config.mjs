import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.mjs'],
    globalSetup: 'test/support/generate.mjs',
    maxWorkers: '100%',
    // Loading the source again for each file would take a third of the time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    coverage: { include: ['src/**/*.{ts,mts}'], reporter: ['text', 'html'] },
  },
});

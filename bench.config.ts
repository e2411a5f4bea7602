import { defineConfig } from 'vitest/config';

// One file at a time, so that no benchmark competes with another for the processor.
export default defineConfig({
  test: {
    env: { HONGBAO_ENDPOINTS: 'none' },
    include: ['test/bench/*.bench.ts'],
    fileParallelism: false,
    disableConsoleIntercept: true,
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000 } },
  },
});

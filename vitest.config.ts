import { defineConfig } from 'vitest/config';
import { builtVendorLibraries } from './scripts/vendor-libraries.js';

export default defineConfig({
  plugins: [builtVendorLibraries()],
  test: {
    server: { deps: { external: [/\.vendor\.cjs$/] } },
    // No named network has a node unless a test gives it one, so none can reach a public endpoint.
    env: { HONGBAO_ENDPOINTS: 'none' },
    include: ['test/**/*.test.ts'],
    // Generous, because they only catch a hang: no test asserts how long something takes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000 } },
    // More than there are cores, since many tests mostly wait for other processes.
    maxWorkers: '150%',
  },
});

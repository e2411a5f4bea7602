import { defineConfig } from '@playwright/test';

// No named network has a node unless a test gives it one, so none can reach a public endpoint.
process.env.HONGBAO_ENDPOINTS = 'none';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.e2e.ts',
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 45_000 },
  forbidOnly: true,
  reporter: 'list',
});

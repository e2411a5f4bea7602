import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

export default defineConfig(base, {
  testDir: '.',
  outputDir: '../../test-results',
  // Building and installing take far longer than driving a window.
  timeout: 600_000,
  workers: 2,
});

import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { offlineVendorLibraries, vendorEntries } from './scripts/vendor-libraries.js';

const workers = readdirSync('electron', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join('electron', file)] as const);

// CommonJS starts faster than ES modules, and a sandboxed preload can be nothing else.
const output = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: 'chunks/[name]-[hash].cjs',
} as const;

export default defineConfig({
  main: {
    plugins: [offlineVendorLibraries()],
    build: {
      target: 'node20',
      rolldownOptions: {
        input: {
          app: 'electron/main/app.ts',
          hongbao: 'electron/cli/hongbao.ts',
          link: 'electron/link/process/main.ts',
          ...Object.fromEntries(workers),
          ...vendorEntries,
        },
        output,
      },
    },
  },
  preload: {
    build: {
      target: 'node20',
      isolatedEntries: true,
      rolldownOptions: {
        input: { wallet: 'electron/preload/wallet.ts', approval: 'electron/preload/approval.ts' },
        output,
      },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [react()],
    build: {
      target: 'chrome130',
      minify: true,
      assetsInlineLimit: 0,
      rolldownOptions: {
        input: { wallet: 'renderer/wallet.html', approval: 'renderer/approval.html' },
      },
    },
  },
});

// Bundles the app into out/, and notes which packages went into each file.
import { rmSync } from 'node:fs';
import { build } from 'electron-vite';
import { RECORD_FILE, recordBundledPackages } from '../packaging/bundled-packages.js';

rmSync(RECORD_FILE, { force: true });
await build({ logLevel: 'warn', plugins: [recordBundledPackages()] });

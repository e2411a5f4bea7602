import { readFileSync } from 'node:fs';
import { ensureFallbackRuntime } from './fallback-runtime.js';
import { packageFile, say, succeeds } from './shell.js';

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;

/**
 * The path of an Electron executable: the official one when it can be had.
 * HONGBAO_ELECTRON names one to use instead.
 */
export async function ensureElectron() {
  if (process.env.HONGBAO_ELECTRON) return process.env.HONGBAO_ELECTRON;

  say('Getting Electron');
  const installer = packageFile('electron/install.js');
  if (succeeds(process.execPath, [installer], { timeout: DOWNLOAD_TIMEOUT_MS })) {
    return packageFile(`electron/dist/${readFileSync(packageFile('electron/path.txt'), 'utf8')}`);
  }
  say('The official Electron could not be downloaded. Using the fallback: play money only.');
  return ensureFallbackRuntime();
}

/** Chromium refuses to start its process sandbox as root. */
export function sandboxFlags() {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

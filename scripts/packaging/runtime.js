import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { ensureElectron } from '../setup/electron-runtime.js';
import { SetupError, packageFile } from '../setup/shell.js';

/**
 * The folder of the Electron to ship. A release takes only the version in package-lock.json.
 * @param {{ isTest: boolean }} build
 */
export async function runtimeFolder({ isTest }) {
  const executable = await ensureElectron();
  const folder = dirname(executable.replace(/\/Contents\/MacOS\/[^/]+$/, ''));
  const manifest = readFileSync(packageFile('electron/package.json'), 'utf8');
  const { version } = z.object({ version: z.string() }).parse(JSON.parse(manifest));
  const label = join(folder, 'version');
  const found = existsSync(label) && readFileSync(label, 'utf8').trim().replace(/^v/, '');
  if (!isTest && found !== version) {
    throw new SetupError(
      `A release needs the official Electron ${version}, which ${folder} is not. For a test build: npm run dist -- --test`,
    );
  }
  return folder;
}

/**
 * A runtime comes with an app that runs any path it is given, which a wallet must not keep.
 * @param {string} folder A fresh copy of the runtime.
 */
export function removeDefaultApp(folder) {
  const resources = process.platform === 'darwin' ? 'Electron.app/Contents/Resources' : 'resources';
  for (const name of ['default_app.asar', 'app']) {
    rmSync(join(folder, resources, name), { recursive: true, force: true });
  }
}

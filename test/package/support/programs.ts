import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { test } from '@playwright/test';
import { builtFile } from '#electron/support/built-files';

export const checkout = builtFile('..');

/** A user's shell has none of what `npm run` adds, and so no way back into the checkout. */
export const usersEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_|NODE_(?!EXTRA_CA_CERTS)|FORCE_COLOR|HONGBAO_TREZOR)/.test(name),
    ),
  ),
  PATH: process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, ''),
};

/** Gives `{ stdout, stderr }`, or rejects with them and the exit `code`. */
export function run(program, args, { cwd = tmpdir(), env = {} } = {}) {
  const running = promisify(execFile)(program, args, { cwd, env: { ...usersEnvironment, ...env } });
  running.child.stdin.end();
  return running;
}

/** Lasts as long as the file's tests. Its name has a space, as users' folders do. */
export function folderOutsideCheckout() {
  const folder = { path: '' };
  test.beforeAll(() => {
    folder.path = mkdtempSync(join(tmpdir(), 'hongbao package-'));
  });
  test.afterAll(() => rmSync(folder.path, { recursive: true, force: true, maxRetries: 5 }));
  return (...parts) => join(folder.path, ...parts);
}

/** Looks by content, and so into archives and other bundles too. */
export function filesWithTrezorCode(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(cjs|asar)$/.test(file))
    .filter((file) => readFileSync(join(folder, file)).includes('node_modules/@trezor/'));
}

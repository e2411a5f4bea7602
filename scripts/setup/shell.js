import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A failure whose message says all that the user needs, so it is printed without a stack. */
export class SetupError extends Error {}

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

/** @param {string} message */
export function say(message) {
  console.error(`▸ ${message}`);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {Options} [options]
 */
export function succeeds(command, args, options) {
  return spawnSync(command, args, { cwd: projectRoot, stdio: 'ignore', ...options }).status === 0;
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {Options} [options]
 */
export function run(command, args, options) {
  if (!succeeds(command, args, { stdio: 'inherit', ...options })) {
    throw new SetupError(`This failed: ${command} ${args.join(' ')}`);
  }
}

/**
 * @param {string[]} args
 * @param {Options} [options]
 */
export function npm(args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** @param {string} path A file inside an installed package. */
export function packageFile(path) {
  return join(projectRoot, 'node_modules', path);
}

/** @param {() => Promise<void>} script */
export async function main(script) {
  try {
    await script();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

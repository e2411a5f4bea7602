import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './shell.js';

/**
 * The files at or below a path, relative to the project.
 * @param {string} path
 * @returns {string[]}
 */
export function filesBelow(path) {
  const absolute = join(projectRoot, path);
  if (!statSync(absolute).isDirectory()) return [path];
  return readdirSync(absolute)
    .sort()
    .flatMap((name) => filesBelow(`${path}/${name}`));
}

/**
 * Runs a step, unless the folder it fills was last made from exactly these inputs.
 * @param {{ inputs: string[], folder: string }} step
 * @param {() => void | Promise<void>} make
 */
export async function unlessFresh({ inputs, folder }, make) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesBelow)) {
    hash.update(file).update(readFileSync(join(projectRoot, file)));
  }
  const digest = hash.digest('hex');
  const stamp = join(projectRoot, folder, '.stamp');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;

  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, digest);
}

import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/**
 * The path of a folder in `~/.cache/hongbao`. It is made once, and gets its name only when whole.
 * @param {string} name
 * @param {(folder: string) => void | Promise<void>} fill
 */
export async function cachedFolder(name, fill) {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'hongbao');
  const folder = join(cache, name);
  if (fs.existsSync(folder)) return folder;

  fs.mkdirSync(cache, { recursive: true });
  const unfinished = fs.mkdtempSync(join(cache, 'unfinished-'));
  try {
    await fill(unfinished);
    fs.renameSync(unfinished, folder);
  } finally {
    fs.rmSync(unfinished, { recursive: true, force: true });
  }
  return folder;
}

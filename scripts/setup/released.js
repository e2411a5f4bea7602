// The release whose data, commands and players today's build must keep working with.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder } from './cache.js';
import { SetupError, run, say, succeeds } from './shell.js';

const COMMIT = '660566fb6a61bab9c642d73a995a4445013f3e02';
const SHORT = COMMIT.slice(0, 7);

/** The folder of the released source, built by its own scripts from its own lock file. */
export function ensureReleased() {
  return cachedFolder(`released-${SHORT}`, (folder) => {
    if (!succeeds('git', ['cat-file', '-e', `${COMMIT}^{commit}`])) {
      throw new SetupError(
        `The heavy tests build the released commit ${SHORT}, which is not in this copy's git history. In a shallow clone, run: git fetch --unshallow`,
      );
    }
    say(`Building the released commit ${SHORT} (once)`);
    const archive = join(folder, 'source.tar');
    run('git', ['archive', '--output', archive, COMMIT]);
    run('tar', ['-xf', archive], { cwd: folder });
    rmSync(archive);
    run(process.execPath, ['scripts/build.js'], { cwd: folder });
  });
}

// Hardhat's node runs the Amsterdam fork, which anvil does not.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder } from './cache.js';
import { SetupError, npm, run, say, succeeds } from './shell.js';

const dependencies = {
  hardhat: '3.18.0',
  // Hardhat's engine. Left as an optional dependency, npm skips it under Node 20.
  '@nomicfoundation/edr-linux-x64-gnu': '0.22.0',
};
const OLDEST_NODE = '22.13.0';
const CONDA_NODE = '22.22.3';

/** The folder that Hardhat is installed in. */
export function ensureHardhat() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new SetupError('The heavy tests set up Hardhat on x64 Linux only.');
  }
  return cachedFolder(`hardhat-${Object.values(dependencies).join('-')}`, (folder) => {
    say('Installing Hardhat (once)');
    const manifest = { private: true, type: 'module', dependencies };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    const quietly = ['--no-audit', '--no-fund', '--loglevel=error'];
    npm(['install', '--ignore-scripts', '--engine-strict=false', ...quietly], { cwd: folder });
  });
}

/** A Node executable that is new enough for Hardhat: this one, or else conda-forge's. */
export async function ensureHardhatNode() {
  const running = process.versions.node;
  if (running.localeCompare(OLDEST_NODE, 'en', { numeric: true }) >= 0) return process.execPath;

  const cached = await cachedFolder(`node-${CONDA_NODE}`, (folder) => {
    if (!succeeds('micromamba', ['--version'])) {
      throw new SetupError(
        `Hardhat needs Node ${OLDEST_NODE} or later, and this is ${running}. Run the heavy tests with a newer Node, or put micromamba on the PATH to have one installed.`,
      );
    }
    say(`Installing Node ${CONDA_NODE} for Hardhat (once)`);
    const from = ['--override-channels', '-c', 'conda-forge', `nodejs=${CONDA_NODE}`];
    run('micromamba', ['create', '-y', '-q', '-p', join(folder, 'env'), ...from]);
  });
  return join(cached, 'env', 'bin', 'node');
}

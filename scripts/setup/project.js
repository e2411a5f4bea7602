import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { npm, projectRoot, run, say } from './shell.js';
import { filesBelow, unlessFresh } from './stamp.js';

/** Brings dependencies, contracts and bundles up to date. Each step is skipped when it is. */
export async function buildProject() {
  await installDependencies();
  await buildSources();
}

export async function installDependencies() {
  await unlessFresh({ inputs: ['package-lock.json'], folder: 'node_modules' }, () => {
    say('Installing dependencies');
    // `npm install --global` of a git URL hands its own setting down to us.
    const here = ['--global=false', '--include=dev'];
    // Every native module ships prebuilt, so no package gets to run code at install.
    npm(['ci', '--ignore-scripts', ...here, '--no-audit', '--no-fund', '--loglevel=error']);
  });
}

export async function buildSources() {
  const solidity = filesBelow('contracts').filter((file) => file.endsWith('.sol'));
  const compiler = ['scripts/setup/contracts.js', 'package-lock.json'];
  await unlessFresh(
    { inputs: [...solidity, ...compiler], folder: 'contracts/artifacts' },
    async () => {
      say('Compiling the contracts');
      const { compileContracts } = await import('./contracts.js');
      compileContracts();
    },
  );

  const sources = ['electron', 'renderer', 'shared', 'contracts', 'scripts', 'resources'];
  const settings = ['electron.vite.config.ts', 'package.json', 'package-lock.json'];
  await unlessFresh({ inputs: [...sources, ...settings], folder: 'out' }, () => {
    say('Building the app');
    // In a process of its own, because the bundler sets NODE_ENV.
    run(process.execPath, ['scripts/setup/bundle.js']);
    chmodSync(join(projectRoot, 'out/main/hongbao.cjs'), 0o755);
  });
}

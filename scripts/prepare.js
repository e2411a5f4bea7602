// npm runs this before it packs the command line, which it also does to install from a git URL.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TREZOR_BUNDLE, shipsTrezor } from './packaging/trezor.js';
import { buildSources, installDependencies } from './setup/project.js';
import { SetupError, main, packageFile, projectRoot } from './setup/shell.js';

/** Otherwise npm links the command to its temporary clone, and then deletes the clone. */
function refuseDoomedInstall() {
  const { npm_config_global, npm_config_install_links } = process.env;
  const inTemporaryClone = /_cacache[\\/]tmp[\\/]git-clone/.test(projectRoot);
  if (inTemporaryClone && npm_config_global === 'true' && npm_config_install_links !== 'true') {
    throw new SetupError(
      'To install from a git URL, use: npm install --global --install-links URL',
    );
  }
}

await main(async () => {
  refuseDoomedInstall();
  const isInstalling = ['install', 'ci'].includes(process.env.npm_command ?? '');
  if (!isInstalling || !existsSync(packageFile('electron-vite'))) await installDependencies();
  await buildSources();

  const { NOTICES_FILE, thirdPartyNotices } = await import('./packaging/notices.js');
  const withTrezor = shipsTrezor();
  writeFileSync(join(projectRoot, 'out/main/.npmignore'), withTrezor ? '' : TREZOR_BUNDLE);
  writeFileSync(join(projectRoot, 'out', NOTICES_FILE), thirdPartyNotices({ withTrezor }));
});

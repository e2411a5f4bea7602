// npm runs this before it packs the command line, which it also does to install from a git URL.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TREZOR_BUNDLE, shipsTrezor } from './packaging/trezor.js';
import { buildSources, installDependencies } from './setup/project.js';
import { main, packageFile, projectRoot } from './setup/shell.js';

await main(async () => {
  const isInstalling = ['install', 'ci'].includes(process.env.npm_command ?? '');
  if (!isInstalling || !existsSync(packageFile('electron-vite'))) await installDependencies();
  await buildSources();

  const { NOTICES_FILE, thirdPartyNotices } = await import('./packaging/notices.js');
  const withTrezor = shipsTrezor();
  writeFileSync(join(projectRoot, 'out/main/.npmignore'), withTrezor ? '' : TREZOR_BUNDLE);
  writeFileSync(join(projectRoot, 'out', NOTICES_FILE), thirdPartyNotices({ withTrezor }));
});

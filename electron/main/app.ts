import { join } from 'node:path';
import { Menu, app, dialog } from 'electron';
import { toFailure } from '#shared/errors';
import type { WalletCalls } from '#shared/ipc/wallet';
import type { Handlers } from './ipc';
import { inviteIn, readLaunchOptions } from './launch-options';
import { preparePages } from './pages';
import { WalletWindow } from './wallet-window';

async function launch(): Promise<void> {
  const options = readLaunchOptions(process.argv.slice(1), process.versions.electron);
  app.setName('Hongbao');
  app.setPath('userData', join(options.dataFolder, 'electron'));
  // The lock is per data folder. A second launch hands its link to the first, and ends.
  if (!app.requestSingleInstanceLock()) {
    app.quit();
    return;
  }
  preparePages();

  // Spares building the default menu. Ours comes with the services.
  Menu.setApplicationMenu(null);

  // Asked for now, while the main thread has only to wait for Chromium's other processes.
  const desktop = import('./desktop');
  const opening = app.whenReady().then(() => new WalletWindow(options.dataFolder, handlers));
  const handlers: Promise<Handlers<WalletCalls>> = opening.then(async (wallet) =>
    (await desktop).startDesktop(options, wallet),
  );

  const summon = (link: string | undefined) =>
    void opening.then((wallet) =>
      wallet.summon(link === undefined ? undefined : { screen: 'lobby', invite: link }),
    );
  app.on('second-instance', (_event, argv) => summon(inviteIn(argv)));
  app.on('open-url', (_event, link) => summon(link));
  app.on('activate', () => summon(undefined));
  const link = inviteIn(process.argv);
  if (link) summon(link);
  if (app.isPackaged && !options.onFallbackRuntime) app.setAsDefaultProtocolClient('hongbao');
  await handlers;
}

launch().catch((error: unknown) => {
  dialog.showErrorBox('Hongbao cannot start', toFailure(error).message);
  app.exit(1);
});

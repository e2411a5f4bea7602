import { Menu, shell, type MenuItemConstructorOptions } from 'electron';
import { SECTIONS } from '#shared/sections';
import type { DesktopServices } from '../services/desktop';
import { logFileIn } from '../storage/log-file';
import type { WalletWindow } from './wallet-window';

/** It has no Reload and no developer tools: neither has a place beside an approval. */
export function installMenu({ keys, options }: DesktopServices, wallet: WalletWindow): void {
  const isMac = process.platform === 'darwin';
  const separator = { type: 'separator' } as const;
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&Wallet',
      submenu: [
        {
          label: 'Lock All Accounts',
          accelerator: 'CmdOrCtrl+L',
          click: () => keys.keystore.lockAll(),
        },
        separator,
        isMac ? { role: 'close' } : { role: 'quit', accelerator: 'Ctrl+Q' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Go',
      submenu: SECTIONS.map(({ screen, name }, index) => ({
        label: name,
        accelerator: `CmdOrCtrl+${screen === 'settings' ? ',' : index + 1}`,
        click: () => wallet.summon({ screen }),
      })),
    },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Show Data Folder', click: () => void shell.openPath(options.dataFolder) },
        {
          label: 'Show Log File',
          click: () => shell.showItemInFolder(logFileIn(options.dataFolder)),
        },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

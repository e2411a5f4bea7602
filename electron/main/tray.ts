import { Menu, Tray, app, nativeImage } from 'electron';
// Inlined, so that the icon is wherever the code is.
import small from '../../resources/icons/png/16x16.png?inline';
import large from '../../resources/icons/png/32x32.png?inline';
import type { WalletWindow } from './wallet-window';

/** The app's icon in the tray or menu bar. A desktop may have neither, and does not say so. */
export class TrayIcon {
  #shown?: { tray: Tray; text?: string } | undefined;

  constructor(private readonly wallet: WalletWindow) {}

  show(lines: string[]): void {
    const shown = (this.#shown ??= { tray: this.#create() });
    const text = ['Hongbao', ...lines].join('\n');
    // A new menu would close the one that is open.
    if (shown.text === text) return;
    shown.text = text;
    shown.tray.setToolTip(text);
    shown.tray.setContextMenu(
      Menu.buildFromTemplate([
        // A lone & in a network's name would mark a shortcut.
        ...lines.map((line) => ({ label: line.replaceAll('&', '&&'), enabled: false })),
        { type: 'separator' },
        { label: 'Open Hongbao', click: () => this.wallet.summon() },
        { label: 'Quit', click: () => app.quit() },
      ]),
    );
  }

  remove(): void {
    this.#shown?.tray.destroy();
    this.#shown = undefined;
  }

  #create(): Tray {
    const icon = nativeImage.createFromDataURL(small);
    icon.addRepresentation({ scaleFactor: 2, dataURL: large });
    // On macOS a click opens the menu.
    return new Tray(icon).on('click', () => process.platform !== 'darwin' && this.wallet.summon());
  }
}

import { dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import type { WalletWindow } from './wallet-window';

/** Key folders are often hidden, as `.ethereum` is. Nothing if the user closes the dialog. */
export async function askWhatToOpen(
  { window }: WalletWindow,
  what: 'openFile' | 'openDirectory',
  options: OpenDialogOptions,
): Promise<string | undefined> {
  const properties = [what, 'showHiddenFiles' as const];
  return (await dialog.showOpenDialog(window, { ...options, properties })).filePaths[0];
}

/** If the path is taken, the user has agreed to replace what is there. */
export async function askWhereToSave(
  { window }: WalletWindow,
  options: SaveDialogOptions,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled ? undefined : filePath;
}

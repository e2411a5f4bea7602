import { basename } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { KeyFolderCalls } from '#shared/ipc/keys';
import { findGethKeyFolders } from '../../../accounts/keystore/geth-folders';
import type { DesktopServices } from '../../../services/desktop';
import type { Handlers } from '../../ipc';
import type { WalletWindow } from '../../wallet-window';
import { handle, nothing } from '../handle';
import { askWhatToOpen } from '../../file-dialogs';

export function keyFolderHandlers(
  { keys }: DesktopServices,
  wallet: WalletWindow,
): Handlers<KeyFolderCalls> {
  const { keystore, importer, deletedKeys, phrases, watchOnly } = keys;
  const { choice } = keystore;
  const gethFolders = async () => (choice.standardOnly ? [] : findGethKeyFolders());

  return {
    keyFolder: handle(nothing, async () => ({
      path: keystore.folder,
      isStandard: keystore.folder === choice.standard,
      canChange: !choice.standardOnly,
      refused: choice.standardOnly ? await choice.remembered() : undefined,
      toImport: (await importer.offers()).map((path) => basename(path)),
      problems: [phrases, watchOnly].flatMap(({ offReason }) => offReason ?? []),
    })),
    gethFolders: handle(nothing, gethFolders),
    useGethFolder: handle(z.string(), async (path) => {
      choice.assertAllowed(path);
      if (!(await gethFolders()).some((found) => found.path === path)) {
        throw new HongbaoError('not-found', 'geth has no key files there.');
      }
      await keystore.useFolder(path);
    }),
    chooseKeyFolder: handle(nothing, async () => {
      choice.assertAllowed();
      const path = await askWhatToOpen(wallet, 'openDirectory', { title: 'Choose a key folder' });
      if (path !== undefined) await keystore.useFolder(path);
    }),
    useStandardKeyFolder: handle(nothing, () => keystore.useFolder()),
    deletedKeys: handle(nothing, async () => ({
      keys: await deletedKeys.list(),
      phrases: phrases.offReason ? [] : await phrases.list({ deleted: true }),
    })),
  };
}

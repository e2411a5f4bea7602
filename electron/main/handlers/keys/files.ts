import { powerMonitor } from 'electron';
import * as z from 'zod';
import type { KeyFileCalls } from '#shared/ipc/keys';
import { encryptionSchema, passwordSchema, vanityPatternSchema } from '#shared/keys/schemas';
import type { VanityProgress } from '#shared/keys/vanity';
import { accountChoiceSchema, addressSchema } from '#shared/primitives';
import { AutoLock, idleMinutesSchema } from '../../../accounts/auto-lock';
import { keyFileName } from '../../../accounts/keystore/folder-scan';
import { writeVerified } from '../../../accounts/keystore/key-writer';
import { assertSafeTarget } from '../../../accounts/named-files';
import type { DesktopServices } from '../../../services/desktop';
import type { Handlers } from '../../ipc';
import type { WalletWindow } from '../../wallet-window';
import { handle, nothing } from '../handle';
import { Job } from '../job';
import { newKeySchema, newPasswordSchema, welcome } from './new-account';
import { askWhereToSave } from '../../file-dialogs';

const opened = z.object({ account: accountChoiceSchema, password: passwordSchema });
const reEncrypted = opened.extend({ newPassword: newPasswordSchema });

export function keyFileHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<KeyFileCalls> {
  const { keystore, vanity, deletedKeys, watchOnly } = services.keys;
  const search = new Job<VanityProgress>(services, 'Another address is being searched for.');
  const autoLock = new AutoLock(keystore, services.options.dataFolder);
  autoLock.start(powerMonitor);
  services.onStop(() => autoLock.stop());

  return {
    createIcapAccount: handle(newKeySchema, async ({ label, password }) =>
      welcome(services, await vanity.createIcap(password), label),
    ),
    createVanityAccount: handle(
      newKeySchema.extend({ wish: vanityPatternSchema }),
      async ({ label, password, wish }) => {
        const account = await search.run((controls) => vanity.create(wish, password, controls));
        return welcome(services, account, label);
      },
    ),
    vanityProgress: search.progress,
    cancelVanity: search.cancel,

    unlockForTime: handle(opened.extend({ seconds: z.number() }), (input) =>
      keystore.unlock(input.account, input.password, input.seconds),
    ),
    changeKeyPassword: handle(reEncrypted, ({ account, password, newPassword }) =>
      keystore.changePassword(account, password, newPassword),
    ),
    exportKey: handle(
      reEncrypted.extend({ encryption: encryptionSchema }),
      async ({ account, password, newPassword, encryption }) => {
        const text = await keystore.export(account, password, newPassword, encryption);
        const defaultPath = keyFileName(account.address);
        const path = await askWhereToSave(wallet, { title: 'Export key file', defaultPath });
        if (path === undefined) return null;
        const place = { keyFolder: keystore.folder, overwrite: true };
        await assertSafeTarget(path, { keyOf: account.address }, place);
        await writeVerified(path, text);
        return path;
      },
    ),
    keysInUse: handle(nothing, async () => {
      const { openReliances } = await import('../../../services/reliances');
      return openReliances(services.options.dataFolder).keysInUse();
    }),
    deleteKey: handle(opened, async ({ account, password }) => {
      await deletedKeys.delete(account, password);
    }),
    recoverKey: handle(z.string().max(255), (name) =>
      deletedKeys.recover(name).finally(() => wallet.announce('keys')),
    ),
    stopWatching: handle(addressSchema, (address) => watchOnly.remove(address)),

    idleLockMinutes: handle(nothing, () => autoLock.idleMinutes()),
    setIdleLockMinutes: handle(idleMinutesSchema, async (minutes) => {
      await autoLock.setIdleMinutes(minutes);
      wallet.announce('keys');
    }),
    lockAllKeys: handle(nothing, () => keystore.lockAll()),
  };
}

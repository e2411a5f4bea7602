import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { BackupCalls } from '#shared/ipc/backup';
import type { Topic } from '#shared/ipc/contract';
import type { BackupProgress } from '#shared/keys/backup';
import { passwordSchema } from '#shared/keys/schemas';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';
import { Job } from './job';
import { newPasswordSchema } from './keys/new-account';
import { askWhatToOpen, askWhereToSave } from '../file-dialogs';

const filters = [{ name: 'Hongbao backup', extensions: ['zip'] }];
const RESTORED: Topic[] = [
  'accounts',
  'devices',
  'games',
  'hosting',
  'keys',
  'lobby',
  'networks',
  'payments',
  'signer',
];

async function openBackups({
  options: { dataFolder },
  keys,
  devices,
  games,
  chains,
}: DesktopServices) {
  const { createBackupService } = await import('../../services/backup');
  const { walletSections } = await import('../../services/backup-sections');
  const sections = walletSections(dataFolder, games.store, chains.networks);
  return createBackupService({ dataFolder, keys, hardwarePins: devices.pins, sections });
}

export function backupHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<BackupCalls> {
  const { keystore, phrases } = services.keys;
  const work = new Job<BackupProgress>(services, 'A backup is still being tested or restored.');
  let opening: ReturnType<typeof openBackups> | undefined;
  const backups = () => (opening ??= openBackups(services));
  let chosen: string | undefined;
  const chosenPath = () => {
    if (chosen === undefined) throw new HongbaoError('not-found', 'Choose a backup first.');
    return chosen;
  };

  return {
    backupState: handle(nothing, async () => {
      const times = Object.values(await (await backups()).status());
      const secrets = keystore.wallets().length + phrases.wallets().length;
      const lastBackupAt = times.sort().at(-1) ?? null;
      return { secrets, notBackedUp: Math.max(0, secrets - times.length), lastBackupAt };
    }),

    createBackup: handle(newPasswordSchema, async (password) => {
      const defaultPath = `hongbao-backup-${new Date().toISOString().slice(0, 10)}.zip`;
      const path = await askWhereToSave(wallet, { title: 'Save backup', defaultPath, filters });
      if (path === undefined) return null;
      return (await backups()).create(path, password, { overwrite: true });
    }),

    chooseBackup: handle(nothing, async () => {
      const path = await askWhatToOpen(wallet, 'openFile', { title: 'Open backup', filters });
      if (path === undefined) return null;
      const summary = await (await backups()).inspect(path);
      chosen = path;
      return summary;
    }),

    testBackup: handle(z.array(passwordSchema).min(1).max(100), (passwords) =>
      work.run(async (controls) => (await backups()).check(chosenPath(), passwords, controls)),
    ),

    restoreBackup: handle(
      z.object({ password: passwordSchema.optional(), keepBoth: z.boolean() }),
      ({ password, keepBoth }) =>
        work.run(async (controls) => {
          const passwords = password === undefined ? [] : [password];
          try {
            return await (
              await backups()
            ).restore(chosenPath(), passwords, { ...controls, keepBoth });
          } finally {
            for (const topic of RESTORED) wallet.announce(topic);
          }
        }),
    ),

    backupProgress: work.progress,
    cancelBackupWork: work.cancel,
  };
}

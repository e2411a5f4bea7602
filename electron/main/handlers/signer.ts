import { existsSync } from 'node:fs';
import * as z from 'zod';
import { toFailure } from '#shared/errors';
import type { SignerCalls } from '#shared/ipc/signer';
import { passwordSchema as password } from '#shared/keys/schemas';
import { addressSchema } from '#shared/primitives';
import { originSchema, signerSettingsSchema } from '#shared/signer-schema';
import { checkAuditLog, recentRequests } from '../../audit/reading';
import type { DesktopServices } from '../../services/desktop';
import type { SignerServices } from '../../services/signer';
import { signerFolderIn } from '../../vault/vault';
import { askWhatToOpen } from '../file-dialogs';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const REQUESTS_SHOWN = 1000;

const change = signerSettingsSchema.extend({ origins: z.array(originSchema).max(100) }).partial();
const stored = z.object({ address: addressSchema, where: z.enum(['vault', 'keychain']) });

export function signerHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<SignerCalls> {
  const { audit, options } = services;
  const announce = () => wallet.announce('signer');
  let starting: Promise<SignerServices> | undefined;
  const started = () =>
    (starting ??= import('../../services/signer').then(({ startSignerServices }) =>
      startSignerServices(services, announce),
    ));
  // Someone who has never used the signer does not wait for its code.
  if (existsSync(signerFolderIn(options.dataFolder))) {
    started().catch((error: unknown) =>
      options.log('warn', 'signer-failed', { ...toFailure(error) }),
    );
  }

  return {
    signerStatus: handle(nothing, async () => {
      const { endpoints, notices } = await started();
      return { ...endpoints.view(), notices: notices() };
    }),
    changeSigner: handle(change, async (given) => (await started()).endpoints.change(given)),
    revokePermission: handle(z.string().nullable(), async (origin) =>
      (await started()).endpoints.revoke(origin),
    ),

    signerSecrets: handle(nothing, async () => {
      const { keeper, chosen } = await started();
      return { ...(await keeper.view()), rules: await chosen.status() };
    }),
    openVault: handle(z.object({ password, remember: z.boolean() }), async (given) =>
      (await started()).keeper.open(given.password, given.remember),
    ),
    lockVault: handle(nothing, async () => (await started()).keeper.lock()),
    rememberPassword: handle(stored.extend({ password }), async (given) =>
      (await started()).keeper.store(given, given.password),
    ),
    forgetPassword: handle(stored, async (given) => (await started()).keeper.forget(given)),

    chooseRules: handle(nothing, async () => {
      const path = await askWhatToOpen(wallet, 'openFile', { title: 'Choose a rules file' });
      if (path !== undefined) await (await started()).chosen.choose(path);
      return path !== undefined;
    }),
    readRules: handle(nothing, async () => (await started()).chosen.read()),
    attestRules: handle(z.string(), async (sha256) => (await started()).chosen.attest(sha256)),
    switchOffRules: handle(nothing, async () => (await started()).chosen.switchOff()),

    auditLog: handle(nothing, async () => {
      const { path, problem } = audit;
      return { path, problem, requests: await recentRequests(path, REQUESTS_SHOWN) };
    }),
    checkAuditLog: handle(nothing, () => checkAuditLog(audit.path)),
  };
}

import type { Network } from '#shared/network';
import type { Labels } from '../accounts/labels';
import type { AccountManager } from '../accounts/manager';
import { openAuditLog } from '../audit/audit-log';
import type { Funds } from '../game/reliances';
import type { Approver } from '../signing/approver';
import { LossLimit } from '../signing/loss-limit';
import type { SignRequest } from '../signing/request';
import { Signer } from '../signing/signer';
import { RememberedPasswords } from '../vault/remembered-passwords';

export interface SigningOptions {
  dataFolder: string;
  manager: AccountManager;
  approver: Approver;
  labels?: Labels;
  /** Nothing for a network that has no node. */
  fundsOn?: ((network: Network) => Funds | undefined) | undefined;
}

/** The user's signing path, with the limits that they have set on it and the log that it keeps. */
export function createSigningServices(options: SigningOptions) {
  const { dataFolder, manager, approver, labels, fundsOn } = options;
  const lossLimit = new LossLimit(dataFolder);
  const audit = openAuditLog(dataFolder);
  const remembered = new RememberedPasswords(dataFolder);
  const warningsOf = async (request: SignRequest) => {
    if (request.payload.kind !== 'transaction') return [];
    const { openReliances } = await import('./reliances');
    return openReliances(dataFolder).gasWarnings(
      request,
      request.network && fundsOn?.(request.network),
    );
  };
  const extras = { labels, guards: [lossLimit], warningsOf, audit, passwords: [remembered] };
  return { lossLimit, audit, remembered, signer: new Signer(manager, approver, extras) };
}

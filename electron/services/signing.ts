import type { Labels } from '../accounts/labels';
import type { AccountManager } from '../accounts/manager';
import { openAuditLog } from '../audit/audit-log';
import type { Approver } from '../signing/approver';
import { LossLimit } from '../signing/loss-limit';
import { Signer } from '../signing/signer';
import { RememberedPasswords } from '../vault/remembered-passwords';

export interface SigningOptions {
  dataFolder: string;
  manager: AccountManager;
  approver: Approver;
  labels?: Labels;
}

/** The user's signing path, with the limits that they have set on it and the log that it keeps. */
export function createSigningServices({ dataFolder, manager, approver, labels }: SigningOptions) {
  const lossLimit = new LossLimit(dataFolder);
  const audit = openAuditLog(dataFolder);
  const remembered = new RememberedPasswords(dataFolder);
  const extras = { labels, guards: [lossLimit], audit, passwords: [remembered] };
  return { lossLimit, audit, remembered, signer: new Signer(manager, approver, extras) };
}

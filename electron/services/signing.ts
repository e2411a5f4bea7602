import type { Labels } from '../accounts/labels';
import type { AccountManager } from '../accounts/manager';
import type { Previewer } from '../chain/preview/previewer';
import type { Approver } from '../signing/approver';
import { LossLimit } from '../signing/loss-limit';
import { Signer } from '../signing/signer';

export interface SigningOptions {
  dataFolder: string;
  manager: AccountManager;
  approver: Approver;
  labels?: Labels;
}

const preview: Previewer = async (request) =>
  (await import('../chain/preview/previewer')).previewTransaction(request);

/** The user's signing path, with the limits that they have set on it. */
export function createSigningServices({ dataFolder, manager, approver, labels }: SigningOptions) {
  const lossLimit = new LossLimit(dataFolder);
  return {
    lossLimit,
    signer: new Signer(manager, approver, { labels, guards: [lossLimit], preview }),
  };
}

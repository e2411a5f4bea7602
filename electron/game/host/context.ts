import * as z from 'zod';
import type { HostedEnding } from '#shared/game/ending';
import { signedPermitSchema } from '#shared/game/permit';
import { addressSchema, hexSchema, bytes32Schema } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import type { Sender } from '../../sending/sender';
import { RecordFolder } from '../../storage/record-folder';
import { StoredFormat } from '../../storage/stored-format';
import type { Log } from '../../support/log';
import { watchProgressSchema } from '../escrow-watch';
import type { Signatory } from '../signing';

const tableSchema = z.object({
  secret: bytes32Schema,
  transcript: hexSchema,
  fromBlock: z.int().nonnegative(),
  /** The stakers who hold a seat, in seat order, each with the Permit they brought. */
  seated: z.array(z.object({ player: addressSchema, permit: signedPermitSchema.optional() })),
  /** Set before a start is first sent. From then on only the chain can say that it did not start. */
  startAttempted: z.boolean(),
  progress: watchProgressSchema.optional(),
});
export type TableRecord = z.output<typeof tableSchema>;

export const tableFormat = new StoredFormat(1, tableSchema);

export function openTableStore(folder: string) {
  return new RecordFolder(folder, tableFormat);
}

/** What all of one host's tables share. */
export interface HostContext extends Signatory {
  chain: Chain;
  sender: Sender;
  /** The chain's time, shared for a moment: strangers can ask for it as often as they like. */
  now(): Promise<bigint>;
  store: ReturnType<typeof openTableStore>;
  log: Log;
  onEnded?: ((ending: HostedEnding) => void) | undefined;
}

import { getBytes } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketVerify' with { type: 'json' };
import type { GameDomain } from '#shared/game/message';
import { MAX_TRANSCRIPT_BYTES } from '#shared/game/transcript';
import { REASONS, type Verdict } from '#shared/game/verdict';
import { addressSchema, type Address, type Hex } from '#shared/primitives';
import type { ChainReader } from '../reader';
import { BoundContract, smallNumberSchema } from './bound-contract';

export interface ChainVerification {
  verdict: Verdict;
  /** From the transcript's header. None if that is unreadable. */
  domain?: GameDomain;
}

const reasonSchema = smallNumberSchema
  .transform((number) => REASONS[number - 1])
  .pipe(z.enum(REASONS));

/** Numbered as `PacketVerify.Verdict` is. */
const verdictSchema = z.union([
  z
    .object({ verdict: z.literal(0n), reason: reasonSchema, index: smallNumberSchema })
    .transform(({ reason, index }): Verdict => ({ verdict: 'invalid', reason, index })),
  z.object({ verdict: z.literal(1n) }).transform((): Verdict => ({ verdict: 'incomplete' })),
  z.object({ verdict: z.literal(2n) }).transform((): Verdict => ({ verdict: 'cancelled' })),
  z
    .object({ verdict: z.literal(3n), loser: smallNumberSchema, payouts: z.array(z.bigint()) })
    .transform(({ loser, payouts }): Verdict => ({ verdict: 'settled', loser, payouts })),
]);

const reportSchema = z
  .looseObject({ hasDomain: z.boolean(), chainId: z.bigint(), escrow: addressSchema })
  .transform(({ hasDomain, chainId, escrow, ...report }): ChainVerification => {
    const verdict = verdictSchema.parse(report);
    return hasDomain ? { verdict, domain: { chainId, escrow } } : { verdict };
  });

/**
 * Asks `PacketVerify` for its verdict. The contract answers every input without reverting, so a
 * failed call is the node's or the address's fault and is never passed off as a verdict.
 */
export function verifyOnChain(
  reader: ChainReader,
  verifier: Address,
  transcript: Uint8Array | Hex,
): Promise<ChainVerification> {
  // One byte past the limit earns the same verdict as any more would.
  const bytes = getBytes(transcript).subarray(0, MAX_TRANSCRIPT_BYTES + 1);
  const contract = new BoundContract(reader, verifier, 'PacketVerify', artifact.abi);
  return contract.read(reportSchema, 'verify', bytes);
}

import { Interface, dataSlice } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketEscrow' with { type: 'json' };
import type { Hex } from '#shared/primitives';

export interface EscrowCall {
  /** A `record` is a `reveal` here: it has the same purpose, urgency and need for secrecy. */
  name: 'reveal' | 'expire' | 'settle';
  session: Hex;
  /** How many secrets a `record` holds. */
  secretCount?: number;
}

const callNameSchema = z.enum(['reveal', 'expire', 'settle']);
const secretsSchema = z.array(z.string()).nonempty();

/** What calldata asks of an escrow. Only for the exact encoding, so that no byte goes undescribed. */
export function decodeEscrowCall(data: Hex): EscrowCall | undefined {
  const escrow = new Interface(artifact.abi);
  try {
    const call = escrow.parseTransaction({ data });
    if (!call || escrow.encodeFunctionData(call.fragment, call.args) !== data) return undefined;
    // Each of these takes the session first, or the game, which begins with it.
    const session = dataSlice(data, 4, 36);
    if (call.name !== 'record') return { name: callNameSchema.parse(call.name), session };
    return { name: 'reveal', session, secretCount: secretsSchema.parse(call.args[1]).length };
  } catch {
    return undefined;
  }
}

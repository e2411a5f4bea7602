import { Interface, dataSlice } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketEscrow' with { type: 'json' };
import type { Hex } from '#shared/primitives';

export interface EscrowCall {
  name: 'reveal' | 'expire' | 'settle';
  session: Hex;
}

const callNameSchema = z.enum(['reveal', 'expire', 'settle']);

/** What calldata asks of an escrow. Only for the exact encoding, so that no byte goes undescribed. */
export function decodeEscrowCall(data: Hex): EscrowCall | undefined {
  const escrow = new Interface(artifact.abi);
  try {
    const call = escrow.parseTransaction({ data });
    if (!call || escrow.encodeFunctionData(call.fragment, call.args) !== data) return undefined;
    // Each of these takes the game first, and a game begins with its session.
    return { name: callNameSchema.parse(call.name), session: dataSlice(data, 4, 36) };
  } catch {
    return undefined;
  }
}

import { recoverAddress } from 'ethers';
import type { Address, Hex } from '../primitives';

/** Gives the address behind a 65-byte signature, or throws. Node code passes a native one. */
export type Recover = (digest: Hex, signature: Hex) => Address;

const HALF_CURVE_ORDER = 0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0n;

/** Accepts only the one spelling that the contracts do: low s, and v of 27 or 28. */
export function isSignedBy(
  signer: Address,
  digest: Hex,
  signature: Hex,
  recover: Recover = recoverAddress,
): boolean {
  if (!/^0x[0-9a-f]{128}1[bc]$/.test(signature)) return false;
  if (BigInt(`0x${signature.slice(66, 130)}`) > HALF_CURVE_ORDER) return false;
  try {
    return recover(digest, signature) === signer;
  } catch {
    return false;
  }
}

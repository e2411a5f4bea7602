// libsecp256k1, with Ethereum's conventions. It recovers about thirty times faster than ethers.
import { Signature, hexlify, keccak256 } from 'ethers';
import secp256k1 from 'secp256k1';
import { checksummed } from '#shared/checksum';
import type { Address, Hex } from '#shared/primitives';

/** Bad hex comes out short, which the library refuses. */
const bytesOf = (hex: Hex) => Buffer.from(hex.slice(2), 'hex');

function addressOfPublicKey(uncompressed: Uint8Array): Address {
  return checksummed(`0x${keccak256(uncompressed.subarray(1)).slice(-40)}`);
}

/** Takes bytes rather than hex, so that the caller can wipe its only copy of the key. */
export function addressOfKey(privateKey: Uint8Array): Address {
  return addressOfPublicKey(secp256k1.publicKeyCreate(privateKey, false));
}

export function signDigest(privateKey: Uint8Array, digest: Hex): Signature {
  const { signature, recid } = secp256k1.ecdsaSign(bytesOf(digest), privateKey);
  return Signature.from(hexlify(Uint8Array.of(...signature, 27 + recid)));
}

/** For 65 bytes whose v is 27 or 28. Throws if they are no signature. */
export function recoverSigner(digest: Hex, signature: Hex): Address {
  const bytes = bytesOf(signature);
  const recoveryId = (bytes[64] ?? 0) - 27;
  const compact = bytes.subarray(0, 64);
  return addressOfPublicKey(secp256k1.ecdsaRecover(compact, recoveryId, bytesOf(digest), false));
}

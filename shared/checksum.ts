import { getAddress } from 'ethers';
import type { Address, Hex } from './primitives';

const REMEMBERED = 64;
const recent = new Map<Hex, Address>();

/** EIP-55, which costs a hash. A game names the same six addresses some forty times. */
export function checksummed(lowerCase: Hex): Address {
  let address = recent.get(lowerCase);
  if (address === undefined) {
    if (recent.size === REMEMBERED) recent.clear();
    recent.set(lowerCase, (address = getAddress(lowerCase)));
  }
  return address;
}

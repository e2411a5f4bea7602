import { setTimeout as sleep } from 'node:timers/promises';
import type { Deployment } from '#shared/network';
import type { Address } from '#shared/primitives';
import { backOffMs } from '../support/loop';
import type { Chain } from './chain';
import { authenticate } from './contracts/deployment';
import type { ChainReader } from './reader';

const LOOKS_FOR_CODE = 5;

/**
 * Proves an escrow genuine, all in one block that has its code. A backend that is a block behind
 * would otherwise make a contract that was just deployed look like a forgery.
 */
export async function authenticateOn(chain: Chain, escrow: Address): Promise<Deployment> {
  for (let looks = 1; ; looks++) {
    const heads = [await chain.head(), ...(looks > 1 ? [await chain.head()] : [])];
    const number = Math.max(...heads.map((head) => head.number));
    if (looks === LOOKS_FOR_CODE || (await chain.code(escrow, number)) !== '0x')
      return authenticate(readerAt(chain, number), escrow);
    await sleep(backOffMs(looks));
  }
}

function readerAt(chain: Chain, block: number): ChainReader {
  return {
    call: (call) => chain.call(call, block),
    code: (address) => chain.code(address, block),
    storage: (address, slot) => chain.storage(address, slot, block),
  };
}

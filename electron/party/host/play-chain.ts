import { join } from 'node:path';
import * as z from 'zod';
import { playNetworkOf } from '#shared/party/rules';
import type { Chain } from '../../chain/chain';
import { chainAt } from '../../chain/connect';
import { startAnvil } from '../../game/practice/anvil';
import { Outbox } from '../../sending/outbox';

/** Wallets tell time by blocks, and anvil makes none unasked. */
const HEARTBEAT_MS = 30_000;

export interface PlayChain {
  url: string;
  chain: Chain;
  outbox: Outbox;
  stop(): Promise<void>;
}

/** A party's own chain, with all that it stores in `folder`. The caller holds the lock. */
export async function startPlayChain(
  folder: string,
  lockFd: number,
  chainId: bigint,
): Promise<PlayChain> {
  const anvil = await startAnvil(folder, lockFd, chainId);
  const chain = chainAt(playNetworkOf('own', chainId), () => Promise.resolve([anvil.url]));
  const outbox = new Outbox(join(folder, 'activity'));
  const beat = () => void chain.node.request('evm_mine', [], z.unknown()).catch(() => undefined);
  const timer = setInterval(beat, HEARTBEAT_MS);
  beat();
  const stop = () => {
    clearInterval(timer);
    outbox.watcher.stop();
    chain.close();
    return anvil.stop();
  };
  return { url: anvil.url, chain, outbox, stop };
}

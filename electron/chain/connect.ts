import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { knownNetworkOf } from '#shared/known-networks';
import { networkNumbered, type Network } from '#shared/network';
import { quantity } from '#shared/primitives';
import { isLoopback, parseNodeUrl } from '#shared/url';
import type { SystemProxy } from '../support/proxy';
import { Chain } from './chain';
import { NodeConnection } from './node/connection';
import { refusedAs } from './node/refusal';

const REMOTE_CONFIRMATIONS = 3;

export function chainAt(
  network: Network,
  locate: () => Promise<string[]>,
  systemProxy?: SystemProxy,
): Chain {
  return new Chain(network, new NodeConnection(locate, { chainId: network.chainId, systemProxy }));
}

/** Whichever chain answers at a URL, with the settings that suit it. */
export async function probeNode(rpcUrl: string, systemProxy?: SystemProxy): Promise<Network> {
  const { href, hostname } = parseNodeUrl(rpcUrl);
  const probe = new NodeConnection(() => Promise.resolve([href]), { systemProxy });
  const [chainId, client] = await Promise.all([
    probe.request('eth_chainId', [], quantity, { isRoutine: true }),
    isLoopback(hostname)
      ? probe.request('web3_clientVersion', [], z.string().catch('')).catch(refusedAs(''))
      : '',
  ]).finally(() => probe.close());
  // Chain 0 would mean signing without replay protection.
  if (chainId === 0n) throw new HongbaoError('wrong-network', 'The node reports no chain id.');
  // Only a development chain has no reorganisations. A real one can have its node on this computer too.
  const confirmations = /anvil|hardhat|ganache/i.test(client)
    ? 1
    : (knownNetworkOf(chainId)?.confirmations ?? REMOTE_CONFIRMATIONS);
  return { ...networkNumbered(chainId), confirmations, rpcUrl: href };
}

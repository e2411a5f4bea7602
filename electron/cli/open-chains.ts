import { HongbaoError } from '#shared/errors';
import { privacyNotice } from '#shared/known-networks';
import { nodeUrlsOf, type Network } from '#shared/network';
import type { Chain } from '../chain/chain';
import { chainAt } from '../chain/connect';
import { findKnownNetwork, publicNetwork } from '../chain/named-networks';
import { createChainServices, type ChainServices } from '../services/chains';
import { silentLog } from '../support/log';
import type { CommandContext } from './context';
import type { NodeFlags } from './node-options';

export function openChains(context: CommandContext): ChainServices {
  const { dataFolder, flags } = context;
  const chains = createChainServices({ dataFolder, log: silentLog, bootstrap: flags.bootstrap });
  context.defer(chains.stop);
  return chains;
}

/** The chain that `--rpc` or `--network` names, or else the selected one. */
export async function openNode(
  context: CommandContext,
  { networks }: ChainServices,
  { rpc, network: name, confirmations }: NodeFlags & { confirmations?: number | undefined },
): Promise<Chain> {
  const confirming = (network: Network) => ({
    ...network,
    confirmations: confirmations ?? network.confirmations,
  });
  if (name !== undefined) return networks.chain(confirming(await named(name)));
  if (rpc === undefined) return networks.current();

  const found = await networks.probe(rpc);
  // Under the saved network's id, so that this command and the app share their nonces and Activity.
  const saved = await networks.withChainId(found.chainId).catch(() => undefined);
  const network = confirming({ ...found, id: saved?.id ?? found.id });
  const chain = chainAt(network, () => Promise.resolve(nodeUrlsOf(network)));
  context.defer(() => chain.close());
  return chain;

  async function named(wanted: string): Promise<Network> {
    const known = findKnownNetwork(wanted);
    const saved =
      (await networks.find(wanted)) ?? (known && (await networks.withChainId(known.chainId)));
    if (saved) return saved;
    if (!known)
      throw new HongbaoError('not-found', 'There is no such network. See `hongbao network list`.');
    context.terminal.say(privacyNotice(known));
    return publicNetwork(known);
  }
}

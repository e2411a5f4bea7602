import { connectNode, type Chain } from '../chain/chain';
import { createChainServices, type ChainServices } from '../services/chains';
import { silentLog } from '../support/log';
import type { CommandContext } from './context';

export function openChains(context: CommandContext): ChainServices {
  const chains = createChainServices({ dataFolder: context.dataFolder, log: silentLog });
  context.defer(chains.stop);
  return chains;
}

export async function openNode(
  context: CommandContext,
  rpcUrl: string,
  confirmations?: number,
): Promise<Chain> {
  const chain = await connectNode(rpcUrl, confirmations);
  context.defer(() => chain.close());
  return chain;
}

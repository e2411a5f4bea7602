import { HongbaoError } from '#shared/errors';
import { knownNetworkOf } from '#shared/known-networks';
import type { AccountManager, HeldAccount } from '../../accounts/manager';
import { Sender } from '../../sending/sender';
import type { ChainServices } from '../../services/chains';
import { createGameServices, type GameOptions } from '../../services/games';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { namesNode, type NodeFlags } from '../node-options';
import { openChains, openNode } from '../open-chains';

export type GameAccounts = Pick<GameOptions, 'manager' | 'audit' | 'signer' | 'lossLimit'>;

/** The player and its guard, until the command ends. */
export async function openGames(
  context: CommandContext,
  accounts: GameAccounts,
  flags: NodeFlags,
  {
    folder: dataFolder = context.dataFolder,
    chains = openChains(context),
  }: { folder?: string; chains?: ChainServices } = {},
) {
  const preferredChain = namesNode(flags) ? await openNode(context, chains, flags) : undefined;
  const sender = new Sender(chains.outbox, accounts.signer);
  const games = createGameServices({ ...accounts, dataFolder, chains, sender, preferredChain });
  context.defer(games.stop);
  return { ...games, chains, sender, preferredChain };
}

/** The one that `flag` names, or else the first that can sign. */
export function accountOf(
  manager: AccountManager,
  address: string | undefined,
  flag: string,
): HeldAccount | undefined {
  return address ? manager.find({ address: requireAddress(address, flag) }) : manager.signers()[0];
}

export const noAccount = () =>
  new HongbaoError('unknown-account', 'There is no account. Run `hongbao account new`.');

export function noNodeFor(chainId: bigint): HongbaoError {
  const known = knownNetworkOf(chainId);
  return new HongbaoError(
    'wrong-network',
    known
      ? `This host plays on ${known.name}. Add --network ${known.slug} to use its public nodes, or name your own with --rpc.`
      : `This host plays on chain ${chainId}. Name your node for it with --rpc.`,
  );
}

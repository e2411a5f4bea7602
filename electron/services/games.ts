import { join } from 'node:path';
import type { Network } from '#shared/network';
import { FIRST_PRACTICE_HOST, PRACTICE_HOST } from '#shared/practice';
import { Chain } from '../chain/chain';
import { Hosts } from '../game/player/hosts';
import { Player } from '../game/player/player';
import { netOf } from '../game/record';
import { GameStore } from '../game/store';
import type { Sender } from '../sending/sender';
import type { LossLimit } from '../signing/loss-limit';
import type { Signer } from '../signing/signer';
import type { ChainServices } from './chains';

export interface GameOptions {
  dataFolder: string;
  chains: ChainServices;
  signer: Signer;
  sender: Sender;
  lossLimit: LossLimit;
  /** A node to use in place of the stored one, for games on its chain. */
  preferredChain?: Chain | undefined;
}

export function openGameStore(dataFolder: string): GameStore {
  return new GameStore(join(dataFolder, 'games'));
}

export function createGameServices({
  dataFolder,
  chains,
  signer,
  sender,
  lossLimit,
  preferredChain,
}: GameOptions) {
  const store = openGameStore(dataFolder);
  const hosts = new Hosts(async (hostUrl) => {
    if (hostUrl === PRACTICE_HOST || hostUrl === FIRST_PRACTICE_HOST) {
      const practice = await (await chains.practice()).endpoints();
      return (hostUrl === FIRST_PRACTICE_HOST && practice.firstHostUrl) || practice.hostUrl;
    }
    chains.assertAllowed(hostUrl);
    return hostUrl;
  }, chains.systemProxy);
  const chainFor = (network: Network) => {
    const isPreferred = !network.playMoney && preferredChain?.network.chainId === network.chainId;
    const chain = isPreferred
      ? new Chain(network, preferredChain.node)
      : chains.networks.chain(network);
    // So that a reveal whose broadcast went unanswered before a restart is sent again.
    chains.outbox.watcher.watch(chain);
    return chain;
  };
  const player = new Player({
    store,
    signer,
    chainFor: (network) => Promise.resolve(chainFor(network)),
    sender,
    hostAt: (hostUrl, { escrowVersion }) =>
      hosts.at(hostUrl === PRACTICE_HOST && !escrowVersion ? FIRST_PRACTICE_HOST : hostUrl),
  });

  let bookkeeping: Promise<unknown> = Promise.resolve();
  player.finished.subscribe((record) => {
    const { session, terms, play } = record;
    const stake = { chainId: play.network.chainId, session, account: play.account.address };
    // If this fails the stake stays counted as lost, which errs on the safe side.
    bookkeeping = lossLimit
      .close(stake, terms.amount + (netOf(record) ?? 0n))
      .catch(() => undefined);
  });

  const stop = async () => {
    await player.stop();
    await bookkeeping;
    hosts.close();
  };
  return { store, hosts, player, stop };
}

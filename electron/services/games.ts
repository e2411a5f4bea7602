import { join } from 'node:path';
import type { Network } from '#shared/network';
import { PRACTICE_HOST } from '#shared/practice';
import { Chain } from '../chain/chain';
import { ActivityWatcher } from '../sending/watcher';
import { Hosts } from '../game/player/hosts';
import { Player } from '../game/player/player';
import { throughOutbox } from '../game/player/send-game-call';
import { netOf } from '../game/record';
import { GameStore } from '../game/store';
import type { LossLimit } from '../signing/loss-limit';
import type { Signer } from '../signing/signer';
import type { ChainServices } from './chains';

export interface GameOptions {
  dataFolder: string;
  chains: ChainServices;
  signer: Signer;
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
  lossLimit,
  preferredChain,
}: GameOptions) {
  const store = openGameStore(dataFolder);
  const hosts = new Hosts(async (hostUrl) => {
    if (hostUrl === PRACTICE_HOST) return (await (await chains.practice()).endpoints()).hostUrl;
    chains.assertAllowed(hostUrl);
    return hostUrl;
  });
  const chainFor = (network: Network) => {
    const stored = chains.networks.chain(network);
    const isPreferred = !network.playMoney && preferredChain?.network.chainId === network.chainId;
    return isPreferred ? new Chain(network, preferredChain.node) : stored;
  };
  // Here, so that a reveal whose broadcast went unanswered is sent again by commands too.
  const activity = new ActivityWatcher(chains.networks, chainFor);
  const player = new Player({
    store,
    signer,
    chainFor: (network) => Promise.resolve(chainFor(network)),
    sendCall: throughOutbox(chains.networks.outbox, signer),
    hostAt: (hostUrl) => hosts.at(hostUrl),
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
    activity.stop();
    await bookkeeping;
    hosts.close();
  };
  return { store, hosts, player, activity, stop };
}

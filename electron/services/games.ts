import { join } from 'node:path';
import type { AccountChoice } from '#shared/account';
import { commitmentTo } from '#shared/game/settlement';
import type { Network } from '#shared/network';
import { FIRST_PRACTICE_HOST, PRACTICE_HOST, PRACTICE_NETWORK } from '#shared/practice';
import type { AccountManager, HeldAccount } from '../accounts/manager';
import type { AuditLog } from '../audit/audit-log';
import { Chain } from '../chain/chain';
import { Guard } from '../game/guard/guard';
import { GuardKeys } from '../game/guard/guard-keys';
import { guardedGameOf } from '../game/guard/guard-rule';
import { Hosts } from '../game/player/hosts';
import { Player } from '../game/player/player';
import { netOf } from '../game/record';
import { GameStore } from '../game/store';
import { partyAt } from '../party/door';
import type { Sender } from '../sending/sender';
import type { LossLimit } from '../signing/loss-limit';
import type { Signer } from '../signing/signer';
import type { ChainServices } from './chains';

export interface GameOptions {
  dataFolder: string;
  chains: ChainServices;
  manager: AccountManager;
  audit: AuditLog;
  signer: Signer;
  sender: Sender;
  lossLimit: LossLimit;
  /** A node to use in place of the stored one, for games on its chain. */
  preferredChain?: Chain | undefined;
}

export function openGameStore(dataFolder: string): GameStore {
  return new GameStore(join(dataFolder, 'games'));
}

/** The seated account comes first, unless it is on a device that is not there. */
function payersFor(manager: AccountManager, seated: AccountChoice): AccountChoice[] {
  const rank = ({ account, wallet }: HeldAccount) =>
    wallet.status().state === 'disconnected' ? 2 : Number(account.address !== seated.address);
  return manager
    .signers()
    .sort((a, b) => rank(a) - rank(b))
    .map(({ account }) => account);
}

export function createGameServices({
  dataFolder,
  chains,
  manager,
  audit,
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
    const party = partyAt(hostUrl);
    if (party) return chains.invitations.locate(party, 'tables');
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
  const guard = new Guard({
    keys: new GuardKeys(dataFolder),
    outbox: chains.outbox,
    audit,
    scope: {
      games: () => player.liveGames.map((game) => guardedGameOf(game.record, !game.isSafeToLeave)),
      isUsersAccount: (address) =>
        manager.signers().some((each) => each.account.address === address),
    },
    faucetFor: (chain) =>
      chain.network.id === PRACTICE_NETWORK.id
        ? async (address) => (await chains.practice()).giveGas(chain, address)
        : undefined,
  });
  const player: Player = new Player({
    store,
    signer,
    guard,
    payers: (seated) => payersFor(manager, seated),
    chainFor: (network) => Promise.resolve(chainFor(network)),
    sender,
    hostAt: (hostUrl, { escrowVersion }) =>
      hosts.at(hostUrl === PRACTICE_HOST && !escrowVersion ? FIRST_PRACTICE_HOST : hostUrl),
  });

  let bookkeeping: Promise<unknown> = Promise.resolve();
  player.finished.subscribe((record) => {
    const { session, terms, play } = record;
    const seat = { chainId: play.network.chainId, session, account: play.account.address };
    const stake = { ...seat, commitment: commitmentTo(play.secret) };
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
  return { store, hosts, player, guard, stop };
}

export type GameServices = ReturnType<typeof createGameServices>;

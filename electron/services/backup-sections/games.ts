import { isDeepStrictEqual } from 'node:util';
import { HongbaoError } from '#shared/errors';
import { knownNetworkOf } from '#shared/known-networks';
import { networkNumbered, withoutNode, type Network } from '#shared/network';
import { partyBehind, playNetworkOf } from '#shared/party/rules';
import { PRACTICE_NETWORK } from '#shared/practice';
import { parseUrl } from '#shared/url';
import type { Networks } from '../../chain/networks';
import { gameFormat, isLive, type GameRecord, type PlayedRecord } from '../../game/record';
import { replay } from '../../game/replay';
import type { GameStore } from '../../game/store';
import { partyAt } from '../../party/door';
import type { BackupItem, BackupSection } from '../../backup/section';

/**
 * All that is believed of a game's network is its chain. With no node of its own, the game is
 * followed through the network that is saved here for that chain, or not at all.
 */
function believed(network: Network): Network {
  const { chainId, confirmations } = network;
  return {
    ...withoutNode(network),
    id: networkNumbered(chainId).id,
    playMoney: false,
    confirmations: Math.max(confirmations, knownNetworkOf(chainId)?.confirmations ?? 1),
  };
}

function asRestored(record: GameRecord): GameRecord {
  const { play } = record;
  if (!play) return record;
  const party = partyBehind(play.network);
  if (party) {
    const network = playNetworkOf(party, play.network.chainId);
    return {
      ...record,
      play: { ...play, network, outcome: play.outcome ?? { kind: 'abandoned' } },
    };
  }
  if (play.network.id !== PRACTICE_NETWORK.id)
    return { ...record, play: { ...play, network: believed(play.network) } };
  // No backup holds the practice chain, so on the one here this game has not started, nor can it.
  const outcome = play.outcome ?? { kind: 'never-started' };
  return { ...record, play: { ...play, network: PRACTICE_NETWORK, outcome } };
}

/** The wallet acts on a live game by itself, so it must be the game that its host signed. */
function assertSound({ transcript, session, terms, play }: PlayedRecord): void {
  const { referee, opening } = replay(transcript);
  const claimed = [session, terms, play.network.chainId, play.deployment.escrow];
  const signed = [opening.session, opening.terms, referee.domain.chainId, referee.domain.escrow];
  if (!isDeepStrictEqual(claimed, signed))
    throw new HongbaoError('damaged', 'It does not agree with its own transcript.');
  if (!partyAt(play.hostUrl)) parseUrl(play.hostUrl, 'Its host’s address', ['ws', 'wss']);
}

function parse({ id, content, secret }: BackupItem): GameRecord {
  const stored = gameFormat.parse(Buffer.from(content), 'It');
  if (stored.id !== id) throw new HongbaoError('damaged', 'It has the wrong name.');
  if (isLive(stored) && !secret)
    throw new HongbaoError('damaged', 'It is a game in progress, but was not encrypted.');
  const record = asRestored(stored);
  if (isLive(record)) assertSound(record);
  return record;
}

export function gameSection(store: GameStore, networks: Networks): BackupSection {
  const readable = (id: string) => store.get(id).catch(() => undefined);
  return {
    name: 'games',
    async collect() {
      const items = [];
      for (const id of await store.ids()) {
        const record = await readable(id);
        // An empty item fails its check, so the backup names that one game as left out.
        const content = record ? gameFormat.serialize(record) : '';
        items.push({ id, content, secret: record !== undefined && isLive(record) });
      }
      return items;
    },
    check: parse,
    async restore(item) {
      if (await store.has(item.id)) return 'kept';
      await store.save(parse(item));
      return 'added';
    },
    async advice() {
      const saved = (await networks.all()).map(({ id }) => id);
      const live = await Promise.all((await store.liveIds()).map(readable));
      const unreachable = live
        .flatMap((record) => record?.play?.network ?? [])
        .filter(({ id, rpcUrl }) => rpcUrl === undefined && !saved.includes(id));
      return [...new Set(unreachable.map(({ chainId }) => chainId))].map(
        (chainId) =>
          `A game is in progress on chain ${chainId}. Add a network for that chain now, or its stake may be lost.`,
      );
    },
  };
}

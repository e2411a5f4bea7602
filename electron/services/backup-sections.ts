import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { KNOWN_NETWORKS } from '#shared/known-networks';
import { networkSchema, nodeUrlsOf } from '#shared/network';
import { maskNodeUrl } from '#shared/node-url';
import { parseNodeUrl } from '#shared/url';
import type { BackupItem, BackupSection } from '../backup/section';
import type { Networks } from '../chain/networks';
import { GuardKeys } from '../game/guard/guard-keys';
import { gameFormat, isLive } from '../game/record';
import type { GameStore } from '../game/store';
import { StoredFormat } from '../storage/stored-format';
import { silentLog } from '../support/log';
import { createChainServices } from './chains';
import { openGameStore } from './games';
import { paymentSections } from './payments';

const networkFormat = new StoredFormat(1, networkSchema.extend({ rpcUrl: z.string() }));

function gamesSection(store: GameStore): BackupSection {
  const parse = ({ id, content }: BackupItem) => {
    const record = gameFormat.parse(Buffer.from(content), 'A game in the backup');
    if (record.id !== id)
      throw new HongbaoError('damaged', 'A game in the backup has the wrong name.');
    return record;
  };
  return {
    name: 'games',
    async collect() {
      const items = [];
      for (const id of await store.ids()) {
        const record = await store.get(id).catch(() => undefined);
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
  };
}

function mayHoldApiKey(rpcUrl: string): boolean {
  const { href } = parseNodeUrl(rpcUrl);
  const isPublic = KNOWN_NETWORKS.some(({ endpoints }) =>
    endpoints.some(({ url }) => url === href),
  );
  return !isPublic && href !== `${maskNodeUrl(href)}/`;
}

function networksSection(networks: Networks): BackupSection {
  const parse = ({ content }: BackupItem) => {
    const network = networkFormat.parse(Buffer.from(content), 'A network in the backup');
    for (const url of nodeUrlsOf(network)) parseNodeUrl(url);
    // Play money relaxes the wallet's checks, so no file gets to claim it.
    return { ...network, playMoney: false };
  };
  return {
    name: 'networks',
    collect: async () =>
      (await networks.all()).flatMap(({ rpcUrl, ...network }) =>
        rpcUrl === undefined
          ? []
          : {
              id: network.id,
              content: networkFormat.serialize({ ...network, rpcUrl }),
              secret: nodeUrlsOf({ ...network, rpcUrl }).some(mayHoldApiKey),
            },
      ),
    check: parse,
    async restore(item) {
      const network = parse(item);
      if ((await networks.all()).some(({ id }) => id === network.id)) return 'kept';
      await networks.save(network);
      return 'added';
    },
  };
}

/** The app passes its own store and networks, so that its screens hear of what is restored. */
export function walletSections(
  dataFolder: string,
  store = openGameStore(dataFolder),
  networks = createChainServices({ dataFolder, log: silentLog }).networks,
): BackupSection[] {
  return [
    gamesSection(store),
    networksSection(networks),
    new GuardKeys(dataFolder).backupSection(),
    ...paymentSections(dataFolder),
  ];
}

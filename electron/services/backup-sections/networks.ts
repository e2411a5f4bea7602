import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { KNOWN_NETWORKS } from '#shared/known-networks';
import { networkNumbered, networkSchema, nodeUrlsOf } from '#shared/network';
import { maskNodeUrl } from '#shared/node-url';
import { parseNodeUrl } from '#shared/url';
import type { Networks } from '../../chain/networks';
import { StoredFormat } from '../../storage/stored-format';
import type { BackupItem, BackupSection } from '../../backup/section';

const format = new StoredFormat(1, networkSchema.extend({ rpcUrl: z.string() }));

function mayHoldApiKey(rpcUrl: string): boolean {
  const { href } = parseNodeUrl(rpcUrl);
  const isPublic = KNOWN_NETWORKS.some(({ endpoints }) =>
    endpoints.some(({ url }) => url === href),
  );
  return !isPublic && href !== `${maskNodeUrl(href)}/`;
}

function parse({ content }: BackupItem) {
  const network = format.parse(Buffer.from(content), 'It');
  // Under another id, it could stand beside the user's own network for that chain.
  if (network.id !== networkNumbered(network.chainId).id)
    throw new HongbaoError('damaged', 'Its id is not that of its chain.');
  for (const url of nodeUrlsOf(network)) parseNodeUrl(url);
  // Play money relaxes the wallet's checks, so no file gets to claim it.
  return { ...network, playMoney: false };
}

export function networkSection(networks: Networks): BackupSection {
  return {
    name: 'networks',
    collect: async () =>
      (await networks.all()).flatMap(({ rpcUrl, ...network }) =>
        rpcUrl === undefined
          ? []
          : {
              id: network.id,
              content: format.serialize({ ...network, rpcUrl }),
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

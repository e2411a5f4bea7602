// What parties on real networks leave behind: funds, and now and then a table with a bond out.
import { randomBytes } from 'node:crypto';
import { hexlify } from 'ethers';
import { HongbaoError } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import { SECRET_BYTES } from '#shared/party/invite';
import type { PartyFunds } from '#shared/party/view';
import type { Address, Hex } from '#shared/primitives';
import type { Networks } from '../../chain/networks';
import { openTableStore } from '../../game/host/context';
import { hostingFolder, isServed } from '../../game/host/hosting-folders';
import type { Log } from '../../support/log';
import { pathOf } from '../door';
import { House, type HouseTools } from './house';
import { Houses, type StoredHouse } from './houses';
import { deploymentAt } from './set-up';
import { Tables } from './tables';

export interface LeftoverTools extends HouseTools {
  dataFolder: string;
}

function open({ seed, chainId, escrow }: StoredHouse, tools: LeftoverTools) {
  const house = new House(seed, tools);
  const folder =
    escrow && hostingFolder(tools.dataFolder, { chainId, escrow, address: house.address });
  const hasTables = async () => !!folder && (await openTableStore(folder).ids('live')).length > 0;
  return { house, folder, hasTables, deployment: () => deploymentAt(tools.chain, escrow) };
}

async function housesOn(tools: LeftoverTools) {
  const all = await new Houses(tools.dataFolder).all();
  return all
    .filter(({ chainId }) => chainId === tools.chain.network.chainId)
    .map((each) => open(each, tools));
}

export async function partyFunds(tools: LeftoverTools): Promise<PartyFunds | null> {
  const houses = await housesOn(tools);
  const funds = { coins: 0n, pkt: 0n, coin: coinOf(tools.chain.network) };
  for (const { house, deployment } of houses) {
    const contracts = await deployment();
    funds.coins += await house.coins();
    funds.pkt += contracts ? await house.pktOf(contracts) : 0n;
  }
  return houses.length > 0 ? funds : null;
}

/** The caller has made sure that `to` is one of the user's own accounts. */
export async function takeBack(tools: LeftoverTools, to: Address): Promise<void> {
  const houses = await housesOn(tools);
  for (const { folder, hasTables } of houses) {
    if (folder && ((await isServed(folder)) || (await hasTables())))
      throw new HongbaoError(
        'forbidden',
        'A party or one of its games is still going on, and needs these funds.',
      );
  }
  for (const { house, deployment } of houses) await house.giveBack(await deployment(), to);
}

/**
 * Finishes the games of a party that is no more, as after a restore. Nobody can reach these tables:
 * the players' wallets put their secrets on-chain by themselves.
 */
export async function resumeOrphans(
  tools: Omit<LeftoverTools, 'chain'> & { networks: Networks; log: Log },
  exceptSeed: Hex | undefined,
): Promise<Tables[]> {
  const resumed = [];
  for (const stored of await new Houses(tools.dataFolder).all()) {
    const network = await tools.networks.withChainId(stored.chainId);
    if (!network || stored.seed === exceptSeed) continue;
    const { house, folder, hasTables, ...contracts } = open(stored, {
      ...tools,
      chain: tools.networks.chain(network),
    });
    if (!folder || !(await hasTables()) || (await isServed(folder))) continue;
    const deployment = await contracts.deployment().catch(() => undefined);
    if (!deployment) continue;
    const door = { tablesPath: pathOf(hexlify(randomBytes(SECRET_BYTES)), 'tables'), others: {} };
    resumed.push(
      await Tables.start({ house, deployment, folder, door, offers: [], log: tools.log }),
    );
  }
  return resumed;
}

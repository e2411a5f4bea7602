import { shell } from 'electron';
import * as z from 'zod';
import type { NetworkCalls, NetworkView } from '#shared/ipc/networks';
import type { Network } from '#shared/network';
import { maskNodeUrl } from '#shared/node-url';
import { PRACTICE_NETWORK } from '#shared/practice';
import { addressSchema, bytes32Schema } from '#shared/primitives';
import { NetworkSetup } from '../../chain/network-setup';
import { watchHealth } from '../../chain/health-watch';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const id = z.string().max(64);
const url = z.string().max(2000);
const draft = z.object({
  name: z.string().max(200).optional(),
  confirmations: z.number().optional(),
  explorerUrl: url.optional(),
});

export function networkHandlers(
  { chains, onStop }: DesktopServices,
  wallet: WalletWindow,
): Handlers<NetworkCalls> {
  const { networks, practice, assertAllowed } = chains;
  const setup = new NetworkSetup(networks, assertAllowed);
  onStop(watchHealth(networks, () => wallet.announce('balances')));

  const viewOf = (network: Network): NetworkView => {
    const { rpcUrl, ...rest } = network;
    const { health } = networks.chain(network).node;
    return { ...rest, node: rpcUrl && maskNodeUrl(rpcUrl), health };
  };

  return {
    listNetworks: handle(nothing, async () => {
      const current = viewOf(await networks.selected());
      return { networks: (await networks.all()).map(viewOf), current, health: current.health };
    }),
    selectNetwork: handle(id, (chosen) => networks.select(chosen)),
    checkNetworks: handle(nothing, async () => {
      const added = (await networks.all()).filter(({ rpcUrl }) => rpcUrl !== undefined);
      await Promise.allSettled(added.map((network) => networks.chain(network).head()));
      return null;
    }),

    probeNode: handle(url, (rpcUrl) => setup.probe(rpcUrl)),
    addNetwork: handle(draft.extend({ rpcUrl: url }), async (input) => {
      await networks.select((await setup.add(input.rpcUrl, input)).id);
    }),
    editNetwork: handle(draft.extend({ id, rpcUrl: url.optional() }), async (input) => {
      await setup.edit(input.id, input, input.rpcUrl);
    }),
    removeNetwork: handle(id, (chosen) => networks.remove(chosen)),

    openExplorer: handle(bytes32Schema, async (hash) =>
      shell.openExternal(setup.explorerLink(await networks.selected(), hash)),
    ),

    getPlayMoney: handle(addressSchema, async (address) => {
      await (await practice()).fund(networks.chain(PRACTICE_NETWORK), address);
      wallet.announce('balances');
    }),
  };
}

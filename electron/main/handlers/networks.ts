import { shell } from 'electron';
import * as z from 'zod';
import type { NetworkCalls, NetworkView } from '#shared/ipc/networks';
import { withoutNode, type Network } from '#shared/network';
import { PRACTICE_NETWORK } from '#shared/practice';
import { addressSchema, bytes32Schema } from '#shared/primitives';
import { shownNodesOf } from '../../chain/named-networks';
import { NetworkSetup } from '../../chain/network-setup';
import { watchHealth } from '../../chain/health-watch';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const id = z.string().max(64);
const url = z.string().max(2000);
const place = z.int().nonnegative();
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
    const { health } = networks.chain(network).node;
    return { ...withoutNode(network), nodes: shownNodesOf(network), health };
  };

  return {
    listNetworks: handle(nothing, async () => {
      const current = viewOf(await networks.selected());
      return { networks: (await networks.all()).map(viewOf), current, health: current.health };
    }),
    selectNetwork: handle(id, (chosen) => networks.select(chosen)),
    checkNetwork: handle(id, async (chosen) => {
      await Promise.allSettled([networks.chain(await networks.get(chosen)).head()]);
      return null;
    }),

    probeNode: handle(url, (rpcUrl) => setup.probe(rpcUrl)),
    addNetwork: handle(
      draft.extend({ rpcUrl: url, withPublicNodes: z.boolean().optional() }),
      async (input) => networks.select((await setup.add(input.rpcUrl, input)).id),
    ),
    addKnownNetwork: handle(z.bigint(), async (chainId) =>
      networks.select((await setup.addKnown(chainId)).id),
    ),
    editNetwork: handle(draft.extend({ id }), async (input) => {
      await setup.edit(input.id, input);
    }),
    addNode: handle(z.object({ id, rpcUrl: url }), async (input) => {
      await setup.addNodes(input.id, [input.rpcUrl]);
    }),
    addPublicNodes: handle(id, async (chosen) => {
      await setup.addNodes(chosen, [], { withPublicNodes: true });
    }),
    moveNode: handle(z.object({ id, place, to: place }), async (input) => {
      await setup.moveNode(input.id, input.place, input.to);
    }),
    removeNode: handle(z.object({ id, place }), async (input) => {
      await setup.removeNode(input.id, input.place);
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

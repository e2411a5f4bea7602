import * as z from 'zod';
import { ETH, PKT } from '#shared/amount';
import type { Balance, NetworkCalls } from '#shared/ipc/networks';
import { PRACTICE_NETWORK } from '#shared/practice';
import { addressSchema } from '#shared/primitives';
import { Token } from '../../chain/contracts/token';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

export function networkHandlers(
  { chains }: DesktopServices,
  wallet: WalletWindow,
): Handlers<NetworkCalls> {
  const { networks, practice } = chains;
  return {
    listNetworks: handle(nothing, async () => {
      const { network, node } = await networks.current();
      return { networks: await networks.all(), current: network, health: node.health };
    }),

    selectNetwork: handle(z.string(), (id) => networks.select(id)),

    balances: handle(addressSchema, async (address): Promise<Balance[]> => {
      const chain = await networks.current();
      const eth = { currency: ETH, amount: await chain.balance(address) };
      if (chain.network.id !== PRACTICE_NETWORK.id) return [eth];
      const { token } = (await (await practice()).endpoints()).deployment;
      return [
        { token, currency: PKT, amount: await new Token(chain, token).balanceOf(address) },
        eth,
      ];
    }),

    getPlayMoney: handle(addressSchema, async (address) => {
      await (await practice()).fund(networks.chain(PRACTICE_NETWORK), address);
      wallet.announce('balances');
    }),
  };
}

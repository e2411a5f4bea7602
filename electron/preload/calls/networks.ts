import type { NetworkCalls } from '#shared/ipc/networks';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const networkCalls: Calling<NetworkCalls> = {
  listNetworks: call('listNetworks'),
  selectNetwork: call('selectNetwork'),
  balances: call('balances'),
  getPlayMoney: call('getPlayMoney'),
};

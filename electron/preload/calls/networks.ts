import type { Calling } from '#shared/ipc/contract';
import type { NetworkCalls } from '#shared/ipc/networks';
import { call } from '../bridge';

export const networkCalls: Calling<NetworkCalls> = {
  listNetworks: call('listNetworks'),
  selectNetwork: call('selectNetwork'),
  checkNetworks: call('checkNetworks'),
  probeNode: call('probeNode'),
  addNetwork: call('addNetwork'),
  editNetwork: call('editNetwork'),
  removeNetwork: call('removeNetwork'),
  openExplorer: call('openExplorer'),
  getPlayMoney: call('getPlayMoney'),
};

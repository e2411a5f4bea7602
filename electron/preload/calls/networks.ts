import type { Calling } from '#shared/ipc/contract';
import type { NetworkCalls } from '#shared/ipc/networks';
import { call } from '../bridge';

export const networkCalls: Calling<NetworkCalls> = {
  listNetworks: call('listNetworks'),
  selectNetwork: call('selectNetwork'),
  checkNetwork: call('checkNetwork'),
  probeNode: call('probeNode'),
  addNetwork: call('addNetwork'),
  editNetwork: call('editNetwork'),
  addKnownNetwork: call('addKnownNetwork'),
  addNode: call('addNode'),
  addPublicNodes: call('addPublicNodes'),
  moveNode: call('moveNode'),
  removeNode: call('removeNode'),
  removeNetwork: call('removeNetwork'),
  openExplorer: call('openExplorer'),
  getPlayMoney: call('getPlayMoney'),
};

import type { Calling } from '#shared/ipc/contract';
import type { DeviceCalls } from '#shared/ipc/devices';
import { call } from '../bridge';

export const deviceCalls: Calling<DeviceCalls> = {
  listDevices: call('listDevices'),
  refreshDevices: call('refreshDevices'),
  unlockDevice: call('unlockDevice'),
  changePassphrase: call('changePassphrase'),
  deviceAddresses: call('deviceAddresses'),
  discoverDeviceAccounts: call('discoverDeviceAccounts'),
  pinDeviceAccount: call('pinDeviceAccount'),
  selectDeviceAccount: call('selectDeviceAccount'),
  showDeviceAddress: call('showDeviceAddress'),
  cancelDeviceRequests: call('cancelDeviceRequests'),
  showPinnedAccount: call('showPinnedAccount'),
  unpinAccount: call('unpinAccount'),
};

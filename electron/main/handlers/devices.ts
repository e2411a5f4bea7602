import * as z from 'zod';
import { SCHEME_NAMES } from '#shared/derivation-path';
import { VENDORS, VENDOR_NAMES, type Vendor } from '#shared/devices';
import type { DeviceCalls, PickedAccount } from '#shared/ipc/devices';
import { addressSchema } from '#shared/primitives';
import { PickerRequests } from '../../accounts/hardware/picker-requests';
import type { Dialogue } from '../../accounts/wallet';
import type { DesktopServices } from '../../services/desktop';
import { withDialogue } from '../../signing/approver';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const vendor = z.enum(VENDORS);
const path = z.string().max(200);
const device = z.object({ vendor, id: z.string().max(100).optional() });
const scheme = z.enum(SCHEME_NAMES);
const page = z.object({ scheme, start: z.int().nonnegative(), count: z.int() });
const query = z.union([page, z.object({ path })]);
const picked = z.object({ device, path, address: addressSchema });
const pinned = z.object({ vendor, address: addressSchema });

type Task<T> = (dialogue: Dialogue) => Promise<T>;

export function deviceHandlers(
  { devices, currentAccount, chains, games, options }: DesktopServices,
  wallet: WalletWindow,
): Handlers<DeviceCalls> {
  devices.changed.subscribe(() => wallet.announce('devices'));
  const requests = new PickerRequests();

  const talk = <T>(title: string, summary: string, task: Task<T>, signal?: AbortSignal) =>
    withDialogue(options.approver, { title, summary, signal }, task);
  const read = <T>(from: { vendor: Vendor }, task: Task<T>) => {
    const title = `Open your ${VENDOR_NAMES[from.vendor]}`;
    const summary = 'Hongbao reads its addresses. Nothing is signed.';
    return requests.run((signal) => talk(title, summary, task, signal));
  };
  const show = async (task: Task<unknown>, signal?: AbortSignal) => {
    const summary = 'If the device shows another address, reject it there and do not use this one.';
    await talk('Check an address', summary, task, signal);
  };
  const pin = ({ device, path, address }: PickedAccount) =>
    read(device, (dialogue) => devices.pin(device, path, dialogue, address));

  return {
    listDevices: handle(nothing, () => ({
      ...devices.overview(),
      hasUdev: process.platform === 'linux',
    })),

    refreshDevices: handle(nothing, async () => {
      await devices.refresh();
    }),

    unlockDevice: handle(device, (device) =>
      read(device, (dialogue) => devices.unlock(device, dialogue)),
    ),

    changePassphrase: handle(device, (device) =>
      read(device, (dialogue) => {
        devices.forgetPassphrase(device);
        return devices.unlock(device, dialogue);
      }),
    ),

    deviceAddresses: handle(z.object({ device, query }), ({ device, query }) =>
      read(device, (dialogue) => devices.addresses(device, query, dialogue)),
    ),

    discoverDeviceAccounts: handle(device, (device) =>
      read(device, async (dialogue) => {
        const chain = await chains.networks.current();
        return devices.discover(device, (address) => chain.isUsed(address), dialogue);
      }),
    ),

    pinDeviceAccount: handle(picked, pin),

    selectDeviceAccount: handle(picked, async (choice) => {
      const account = await pin(choice);
      await currentAccount.set(account);
      return account;
    }),

    showDeviceAddress: handle(picked, ({ device, path, address }) =>
      requests.run((signal) =>
        show((dialogue) => devices.showPath(device, path, dialogue, address), signal),
      ),
    ),

    cancelDeviceRequests: handle(nothing, () => requests.cancel()),

    showPinnedAccount: handle(pinned, (account) =>
      show((dialogue) => devices.showAccount(account, dialogue)),
    ),

    unpinAccount: handle(pinned, async (account) => {
      await games.store.assertNotPlaying(account.address);
      return devices.unpin(account);
    }),
  };
}

import {
  VENDOR_NAMES,
  type AddressQuery,
  type DeviceAddress,
  type DeviceChoice,
} from '#shared/devices';
import { HongbaoError } from '#shared/errors';
import type { HardwarePin } from '../../accounts/hardware-pins';
import type { Dialogue } from '../../accounts/wallet';
import type { DeviceServices } from '../../services/devices';
import { withDialogue } from '../../signing/approver';
import { openGameStore } from '../../services/games';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { openAccounts } from '../open-accounts';

export function talkToDevice<T>(
  { approver, signal }: CommandContext,
  task: (dialogue: Dialogue) => Promise<T>,
): Promise<T> {
  return withDialogue(approver, { title: 'Use a device', summary: '', signal }, task);
}

/** One for each vendor under which the address is pinned. */
async function pinsOf(devices: DeviceServices, text: string) {
  const address = requireAddress(text);
  const [first, ...others] = (await devices.pins.all()).filter((pin) => pin.address === address);
  if (first) return [first, ...others] as const;
  throw new HongbaoError('unknown-account', `${address} is not pinned. See: hongbao device list`);
}

const pinLine = ({ address, path, model }: HardwarePin) => `  ${address}  ${path}  ${model}`;

export async function list(context: CommandContext): Promise<void> {
  const { devices } = await openAccounts(context);
  const overview = await devices.refresh();
  const accounts = await devices.pins.all();
  context.terminal.result({ ...overview, accounts }, [
    overview.devices.length === 0 ? 'No device is connected.' : 'Connected:',
    ...overview.devices.map(
      ({ model, id, status }) => `  ${model} (${id}): ${status.instruction ?? 'ready'}`,
    ),
    ...overview.off.map(({ vendor, reason }) => `${VENDOR_NAMES[vendor]} is off: ${reason}`),
    ...(accounts.length === 0 ? [] : ['Pinned accounts:', ...accounts.map(pinLine)]),
  ]);
}

export async function accounts(context: CommandContext, device: DeviceChoice, query: AddressQuery) {
  const { devices } = await openAccounts(context);
  const page = await talkToDevice(context, (dialogue) =>
    devices.addresses(device, query, dialogue),
  );
  context.terminal.result(
    page,
    page.map(({ address, path, pinned }) => `${address}  ${path}${pinned ? '  (pinned)' : ''}`),
  );
}

export async function add(context: CommandContext, device: DeviceChoice, path: string) {
  const { devices } = await openAccounts(context);
  const account = await talkToDevice(context, (dialogue) => devices.pin(device, path, dialogue));
  context.terminal.result(account, [`Pinned ${account.address}.`]);
}

export async function remove(context: CommandContext, text: string): Promise<void> {
  const { devices } = await openAccounts(context);
  const pins = await pinsOf(devices, text);
  const [{ address }] = pins;
  await openGameStore(context.dataFolder).assertNotPlaying(address);
  for (const pin of pins) await devices.unpin(pin);
  context.terminal.result({ address }, [`Unpinned ${address}.`]);
}

async function show(context: CommandContext, ask: (dialogue: Dialogue) => Promise<DeviceAddress>) {
  const shown = await talkToDevice(context, ask);
  context.terminal.result(shown, [`${shown.address} was confirmed on the device.`]);
}

export async function showPath(context: CommandContext, device: DeviceChoice, path: string) {
  const { devices } = await openAccounts(context);
  await show(context, (dialogue) => devices.showPath(device, path, dialogue));
}

export async function showAccount(context: CommandContext, text: string): Promise<void> {
  const { devices } = await openAccounts(context);
  const [pin] = await pinsOf(devices, text);
  await show(context, (dialogue) => devices.showAccount(pin, dialogue));
}

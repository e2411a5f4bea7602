import { createDeviceServices } from '../services/devices';
import { createKeyServices } from '../services/keys';
import { createSigningServices, type SigningOptions } from '../services/signing';
import type { CommandContext } from './context';

/** How long a command with nobody at the keyboard waits for a device to be put right. */
const UNATTENDED_PATIENCE_MS = 8000;

/** Key files and devices, until the command ends. USB is left alone until a device is needed. */
export async function openAccounts(context: CommandContext, fundsOn?: SigningOptions['fundsOn']) {
  const { dataFolder, approver, flags } = context;
  const devices = createDeviceServices({
    dataFolder,
    ledgerTcp: flags.ledgerTcp,
    trezorUdp: flags.trezorUdp,
    onDemand: true,
    patienceMs: process.stdin.isTTY ? Infinity : UNATTENDED_PATIENCE_MS,
  });
  const { keystore, labels, manager } = createKeyServices({
    dataFolder,
    keyFolder: flags.keystore,
    lightKdf: flags.lightkdf,
    extraBackends: devices.backends,
  });
  context.defer(() => manager.stop());
  await manager.start();
  const signing = createSigningServices({ dataFolder, manager, approver, labels, fundsOn });
  return { keystore, devices, manager, labels, ...signing };
}

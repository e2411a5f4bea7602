import type { WalletStatus } from '#shared/account';
import { isOlder } from '../hardware/versions';
import type { DeviceInfo } from './trezor.vendor';

/** Marks a device that speaks the newer, paired protocol, as the Safe 7 does. */
export const OTHER_PROTOCOL = 'other-protocol';

export const BUSY =
  'Your Trezor is not answering. Close any other program that uses it, such as Trezor Suite.';
export const UNPLUGGED = 'Your Trezor was disconnected. Connect it again to carry on.';

/** The first firmware that signs typed data, by major version: Trezor One, and all the others. */
const MIN_FIRMWARE = { 1: [1, 10, 5], 2: [2, 4, 3] };

/** Why no request can succeed on this device until the user does something elsewhere. */
export function unusableBecause(info: DeviceInfo): string | undefined {
  if (info.type === 'unacquired') return undefined;
  if (info.type === 'unreadable') {
    if (info.error === OTHER_PROTOCOL) {
      return 'This Trezor model is not supported. Use a Trezor One, Model T, Safe 3 or Safe 5.';
    }
    return 'This Trezor cannot be read. Update its firmware with Trezor Suite, then plug it in again.';
  }
  if (info.mode === 'bootloader') {
    return 'Your Trezor is in bootloader mode. Plug it in again without touching it.';
  }
  if (info.mode !== 'normal') return 'This Trezor has no wallet yet. Set it up with Trezor Suite.';

  const { major_version: major, minor_version, patch_version, capabilities } = info.features;
  const version = [major, minor_version, patch_version];
  const minimum = MIN_FIRMWARE[major === 1 ? 1 : 2];
  if (isOlder(version, minimum)) {
    return `Update your Trezor with Trezor Suite: it has firmware ${version.join('.')}, and Hongbao needs ${minimum.join('.')} or later.`;
  }
  if (capabilities.includes('Capability_Ethereum')) return undefined;
  return 'Your Trezor has Bitcoin-only firmware. Switch it to Universal with Trezor Suite.';
}

export function statusOf(info: DeviceInfo, passphraseKnown: boolean): WalletStatus {
  const instruction = unusableBecause(info);
  if (instruction !== undefined) return { state: 'needs-attention', instruction };
  if (info.type !== 'acquired') return { state: 'needs-attention', instruction: BUSY };
  if (!info.features.unlocked) {
    return { state: 'locked', instruction: 'Unlock your Trezor with its PIN.' };
  }
  if (info.features.passphrase_protection && !passphraseKnown) {
    return { state: 'locked', instruction: 'Unlock your Trezor with your passphrase.' };
  }
  return { state: 'ready' };
}

import { DEFAULT_PATH } from '#shared/derivation-path';
import type { DeviceChoice } from '#shared/devices';
import { decodeText } from '#shared/text';
import { MAX_TYPED_DATA_BYTES, parseTypedDataJson } from '#shared/typed-data-json';
import type { Payload } from '../../signing/request';
import { readLimited } from '../../storage/files';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { talkToDevice } from '../device/device';
import { openAccounts } from '../open-accounts';

export type SigningAccount = { from: string } | { device: DeviceChoice; path: string | undefined };

async function sign(context: CommandContext, choice: SigningAccount, payload: Payload) {
  const { devices, signer } = await openAccounts(context);
  const account =
    'from' in choice
      ? { address: requireAddress(choice.from) }
      : await talkToDevice(context, (dialogue) =>
          devices.borrow(choice.device, choice.path ?? DEFAULT_PATH, dialogue),
        );
  const { serialized: signature } = await signer.sign({ account, payload, signal: context.signal });
  context.terminal.result({ address: account.address, signature }, [signature]);
}

export function signText(context: CommandContext, account: SigningAccount, text: string) {
  return sign(context, account, { kind: 'message', message: new TextEncoder().encode(text) });
}

export async function signFile(context: CommandContext, account: SigningAccount, file: string) {
  const text = decodeText(await readLimited(file, MAX_TYPED_DATA_BYTES), file);
  await sign(context, account, { kind: 'typed-data', data: parseTypedDataJson(text) });
}

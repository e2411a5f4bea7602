import { Signature, getAddress, hexlify, toBeHex, type Transaction } from 'ethers';
import { HongbaoError, hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import type { DeviceSession } from '../hardware/device';
import { assertSignable, plainTypedData, toSignature } from '../hardware/payloads';
import type { Connect, Outcome } from './trezor.vendor';

const CONFIRM = 'Check the details on your Trezor, and confirm there.';
const CONFIRM_HASHES =
  'Your Trezor can show only two hashes for this. Check that they are the ones shown here, and confirm there.';
const TRANSACTION_TYPES = [0, 2];
const MAX_MESSAGE_BYTES_ON_ONE = 1024;

/** The parameters that send a call to one device. */
export type Target = Pick<Parameters<Connect['getFeatures']>[0] & object, 'device'>;

export type Request<T> = (connect: Connect, target: Target) => Outcome<T>;
/** `confirm` is what to tell the user when the device waits for its button. */
export type Caller = <T>(confirm: string, request: Request<T>) => Promise<T>;

/** Connect reads every quantity as hex, even one with no `0x`. */
function transactionFields(unsigned: Transaction) {
  const common = {
    to: unsigned.to,
    value: toBeHex(unsigned.value),
    data: unsigned.data,
    chainId: Number(unsigned.chainId),
    nonce: toBeHex(unsigned.nonce),
    gasLimit: toBeHex(unsigned.gasLimit),
  };
  if (unsigned.inferType() === 0) return { ...common, gasPrice: toBeHex(unsigned.gasPrice ?? 0) };
  return {
    ...common,
    maxFeePerGas: toBeHex(unsigned.maxFeePerGas ?? 0),
    maxPriorityFeePerGas: toBeHex(unsigned.maxPriorityFeePerGas ?? 0),
    accessList: unsigned.accessList ?? [],
  };
}

/** One request's use of a Trezor. */
export class TrezorSession implements DeviceSession {
  constructor(
    private readonly call: Caller,
    private readonly isModelOne: () => boolean,
  ) {}

  async address(path: string): Promise<Address> {
    try {
      // All that there can be to confirm here is the passphrase.
      const { address } = await this.call('Confirm on your Trezor.', (connect, target) =>
        connect.ethereumGetAddress({ ...target, path, showOnTrezor: false }),
      );
      return getAddress(address.toLowerCase());
    } catch (cause) {
      if (!hasCode(cause, 'unsupported', 'device-failed') || !/path|slip44/i.test(cause.message)) {
        throw cause;
      }
      const message = `Your Trezor does not allow the path ${path}.`;
      throw new HongbaoError('unsupported', message, { cause });
    }
  }

  async showAddress(path: string, address: Address): Promise<void> {
    const confirm = `Check that your Trezor shows ${address}, and confirm there.`;
    await this.call(confirm, (connect, target) =>
      connect.ethereumGetAddress({ ...target, path, address, showOnTrezor: true }),
    );
  }

  async signTransaction(path: string, unsigned: Transaction): Promise<Signature> {
    assertSignable(unsigned, TRANSACTION_TYPES, 'Trezor');
    const transaction = transactionFields(unsigned);
    const signed = await this.call(CONFIRM, (connect, target) =>
      connect.ethereumSignTransaction({ ...target, path, transaction }),
    );
    return toSignature(signed);
  }

  async signMessage(path: string, message: Uint8Array): Promise<Signature> {
    if (this.isModelOne() && message.length > MAX_MESSAGE_BYTES_ON_ONE) {
      const limit = `A Trezor One signs messages of up to ${MAX_MESSAGE_BYTES_ON_ONE} bytes`;
      throw new HongbaoError('limit-exceeded', `${limit}, and this one has ${message.length}.`);
    }
    const { signature } = await this.call(CONFIRM, (connect, target) =>
      connect.ethereumSignMessage({ ...target, path, message: hexlify(message), hex: true }),
    );
    return Signature.from(`0x${signature}`);
  }

  /** A Trezor One signs the hashes. The others ignore them, and ask for the fields. */
  async signTypedData(path: string, data: TypedData): Promise<Signature> {
    const { domainHash, messageHash } = hashTypedData(data);
    const request = {
      path,
      data: plainTypedData(data),
      metamask_v4_compat: true,
      domain_separator_hash: domainHash,
      message_hash: messageHash,
    };
    const confirm = this.isModelOne() ? CONFIRM_HASHES : CONFIRM;
    const { signature } = await this.call(confirm, (connect, target) =>
      connect.ethereumSignTypedData({ ...target, ...request }),
    );
    return Signature.from(signature);
  }
}

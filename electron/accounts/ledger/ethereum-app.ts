import { getAddress, type Signature, type Transaction } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import { Obstacle, type DeviceSession } from '../hardware/device';
import { assertSignable, plainTypedData, toSignature } from '../hardware/payloads';
import type { Dialogue } from '../wallet';
import { canSendFields } from './field-limits';
import * as say from './instructions';
import type { Eth } from './ledger.vendor';
import { Status, statusOf } from './status-words';

/**
 * The app does not report “Raw messages”, so only trying again finds that it was switched on.
 * Each refusal takes over the screen, so the user needs time between two to reach the setting.
 */
const SETTING_RETRY_MS = 15_000;
const TRANSACTION_TYPES = [0, 1, 2];

/** The waiting requests that were refused for want of a setting. */
export type Refusals = WeakMap<Dialogue, { remedy: string; retryAt: number }>;

/** One request's use of the Ethereum app. */
export class EthereumApp implements DeviceSession {
  constructor(
    private readonly client: Eth,
    private readonly dialogue: Dialogue,
    private readonly blindSigning: boolean,
    private readonly refusals: Refusals,
  ) {}

  async address(path: string): Promise<Address> {
    try {
      return getAddress((await this.client.getAddress(path)).address.toLowerCase());
    } catch (cause) {
      const status = statusOf(cause);
      if (status !== Status.forbiddenPath && status !== Status.refused) throw cause;
      const message = `The Ethereum app on your Ledger does not allow the path ${path}.`;
      throw new HongbaoError('unsupported', message, { cause });
    }
  }

  async showAddress(path: string, address: Address): Promise<void> {
    this.#instruct(`Check that your Ledger shows ${address}, and confirm there.`);
    await this.client.getAddress(path, true);
  }

  async signTransaction(path: string, unsigned: Transaction): Promise<Signature> {
    assertSignable(unsigned, TRANSACTION_TYPES, 'Ledger');
    const bytes = unsigned.unsignedSerialized.slice(2);
    // `null` says that there is nothing to look up. Without it the client asks Ledger's servers.
    const sign = () => this.client.signTransaction(path, bytes, null);
    if (unsigned.data !== '0x') {
      return toSignature(await this.#gated(say.NEEDS_BLIND_SIGNING, Infinity, say.CONFIRM, sign));
    }
    this.#instruct(say.CONFIRM);
    return toSignature(await sign());
  }

  async signMessage(path: string, message: Uint8Array): Promise<Signature> {
    if (message.length === 0) {
      throw new HongbaoError('unsupported', 'A Ledger cannot sign an empty message.');
    }
    this.#instruct(say.CONFIRM);
    const hex = Buffer.from(message).toString('hex');
    return toSignature(await this.client.signPersonalMessage(path, hex));
  }

  async signTypedData(path: string, data: TypedData): Promise<Signature> {
    const signature = await this.#signFields(path, data);
    if (signature) return signature;
    const { domainHash, messageHash } = hashTypedData(data);
    const sign = () => this.client.signEIP712HashedMessage(path, domainHash, messageHash);
    return toSignature(
      await this.#gated(say.NEEDS_BLIND_SIGNING, Infinity, say.CONFIRM_HASHES, sign),
    );
  }

  /** Nothing if this device cannot take this data field by field, as a Nano S never can. */
  async #signFields(path: string, data: TypedData): Promise<Signature | undefined> {
    const plain = plainTypedData(data);
    if (!canSendFields(plain)) return undefined;
    const send = () => this.client.signEIP712Message(path, plain);
    const sign = () =>
      send().catch((error: unknown) => {
        // Typed data that was abandoned midway spoils the next attempt, and only that one.
        if (statusOf(error) === Status.leftoverState) return send();
        throw error;
      });
    const confirm = this.blindSigning ? say.CONFIRM_HASH : say.CONFIRM;
    try {
      return toSignature(
        await this.#gated(say.NEEDS_RAW_MESSAGES, SETTING_RETRY_MS, confirm, sign),
      );
    } catch (error) {
      const status = statusOf(error);
      if (status === Status.unknownInstruction || status === Status.outOfMemory) return undefined;
      throw error;
    }
  }

  /** Signs what the app refuses unless a setting is on, and does not pester it meanwhile. */
  async #gated<T>(remedy: string, retryMs: number, confirm: string, sign: () => Promise<T>) {
    const refusal = this.refusals.get(this.dialogue);
    if (!this.blindSigning && refusal && performance.now() < refusal.retryAt) {
      throw new Obstacle(refusal.remedy);
    }
    this.#instruct(confirm);
    try {
      return await sign();
    } catch (cause) {
      if (this.blindSigning || statusOf(cause) !== Status.refused) throw cause;
      this.refusals.set(this.dialogue, { remedy, retryAt: performance.now() + retryMs });
      throw new Obstacle(remedy, { cause });
    }
  }

  /** The last moment to cancel: the computer cannot take a request off a Ledger's screen. */
  #instruct(instruction: string): void {
    this.dialogue.signal.throwIfAborted();
    this.dialogue.instruct(instruction);
  }
}

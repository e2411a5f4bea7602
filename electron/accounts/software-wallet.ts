import { hashMessage, keccak256, type Signature, type Transaction } from 'ethers';
import type { Account, WalletStatus } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import type { Dialogue, UsageCheck, Wallet } from './wallet';

/** What wallets whose key is on this computer share: every request comes down to one digest. */
export abstract class SoftwareWallet implements Wallet {
  abstract readonly url: string;
  abstract readonly name: string;
  abstract status(): WalletStatus;
  abstract open(dialogue: Dialogue): Promise<void>;
  abstract close(): Promise<void>;
  abstract accounts(): Account[];
  protected abstract signHash(account: Account, hash: Hex, dialogue: Dialogue): Promise<Signature>;

  derive(path: string, options: { pin: boolean }, dialogue: Dialogue): Promise<Account>;
  derive(): Promise<Account> {
    return Promise.reject(this.#hasNoSeed());
  }

  selfDerive(isUsed: UsageCheck, dialogue: Dialogue): Promise<Account[]>;
  selfDerive(): Promise<Account[]> {
    return Promise.reject(this.#hasNoSeed());
  }

  signTransaction(account: Account, unsigned: Transaction, dialogue: Dialogue): Promise<Signature> {
    return this.signHash(account, unsigned.unsignedHash, dialogue);
  }

  signMessage(account: Account, message: Uint8Array, dialogue: Dialogue): Promise<Signature> {
    return this.signHash(account, hashMessage(message), dialogue);
  }

  signTypedData(account: Account, data: TypedData, dialogue: Dialogue): Promise<Signature> {
    return this.signHash(account, hashTypedData(data).digest, dialogue);
  }

  signPreimage(account: Account, preimage: Uint8Array, dialogue: Dialogue): Promise<Signature> {
    return this.signHash(account, keccak256(preimage), dialogue);
  }

  #hasNoSeed(): HongbaoError {
    return new HongbaoError('unsupported', 'This wallet has no seed to derive accounts from.');
  }
}

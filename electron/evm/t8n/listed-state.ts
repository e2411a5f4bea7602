import { MerkleStateManager } from '@ethereumjs/statemanager';
import { bytesToHex, createAccount, type Account, type Address } from '@ethereumjs/util';
import { toQuantity } from 'ethers';
import type { Hex } from '#shared/primitives';
import { addressOf, bytesOf, wordOf } from '../engine/bytes';
import type { Alloc } from '../input/transition';

/** A state trie that remembers its keys, which the trie itself holds only as hashes. */
export class ListedState extends MerkleStateManager {
  readonly #slots = new Map<Hex, Set<Hex>>();

  async fill(alloc: Alloc): Promise<void> {
    for (const [hex, { nonce, balance, code, storage = [] }] of alloc) {
      const address = addressOf(hex);
      await this.putAccount(address, createAccount({ nonce, balance }));
      if (code !== '0x') await this.putCode(address, bytesOf(code));
      for (const [slot, value] of storage) {
        await this.putStorage(address, bytesOf(slot), bytesOf(value));
      }
    }
  }

  /** As geth writes an alloc. */
  async dump(): Promise<object> {
    const alloc: Record<Hex, object> = {};
    for (const hex of [...this.#slots.keys()].sort()) {
      const address = addressOf(hex);
      const account = await this.getAccount(address);
      if (!account) continue;
      const code = await this.getCode(address);
      const storage: [Hex, Hex][] = [];
      for (const slot of [...this.#slotsOf(address)].sort()) {
        const value = await this.getStorage(address, bytesOf(slot));
        if (value.length > 0) storage.push([slot, wordOf(value)]);
      }
      alloc[hex] = {
        code: code.length > 0 ? bytesToHex(code) : undefined,
        storage: storage.length > 0 ? Object.fromEntries(storage) : undefined,
        balance: toQuantity(account.balance),
        nonce: account.nonce > 0n ? toQuantity(account.nonce) : undefined,
      };
    }
    return alloc;
  }

  override putAccount(address: Address, account: Account | undefined): Promise<void> {
    this.#slotsOf(address);
    return super.putAccount(address, account);
  }

  /** The library would go on reading a destroyed contract's storage from its cached trie. */
  override deleteAccount(address: Address): Promise<void> {
    this._storageTries = {};
    return super.deleteAccount(address);
  }

  override putStorage(address: Address, slot: Uint8Array, value: Uint8Array): Promise<void> {
    this.#slotsOf(address).add(bytesToHex(slot));
    return super.putStorage(address, slot, value);
  }

  #slotsOf(address: Address): Set<Hex> {
    const slots = this.#slots.get(address.toString()) ?? new Set();
    this.#slots.set(address.toString(), slots);
    return slots;
  }
}

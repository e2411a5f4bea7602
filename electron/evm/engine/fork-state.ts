import type { AccountFields, StateManagerInterface } from '@ethereumjs/common';
import { OriginalStorageCache } from '@ethereumjs/statemanager';
import { KECCAK256_NULL, bytesToHex, createAccount, unpadBytes } from '@ethereumjs/util';
import type { Account, Address } from '@ethereumjs/util';
import { keccak256 } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { accountReads } from '../jobs';
import { NO_BYTES, bytesOf } from './bytes';
import type { RemoteState } from './remote-state';

/** Never changed in place, so that copies of a state and its undo log can share them. */
interface Entry {
  readonly balance: bigint;
  readonly nonce: bigint;
  readonly code: Uint8Array;
  readonly codeHash: Uint8Array;
  /** How often its storage was wiped. Only until the first time does the node's show through. */
  readonly wipes: number;
}

const EMPTY: Entry = {
  balance: 0n,
  nonce: 0n,
  code: NO_BYTES,
  codeHash: KECCAK256_NULL,
  wipes: 0,
};

const hashOf = (code: Uint8Array) => bytesOf(keccak256(code));

function noRoots(): never {
  throw new HongbaoError('unsupported', 'Blocks from before Byzantium cannot be run.');
}

/** Changes held in memory, over a node's state. Nothing is ever written back. */
export class ForkState implements StateManagerInterface {
  readonly originalStorageCache = new OriginalStorageCache(this.getStorage.bind(this));
  readonly #undo: (() => void)[] = [];
  readonly #checkpoints: number[] = [];

  constructor(
    private readonly remote: RemoteState,
    private readonly loaded = new Map<Hex, Entry>(),
    private readonly accounts = new Map<Hex, Entry>(),
    private readonly slots = new Map<string, Uint8Array>(),
  ) {}

  account(address: Hex): Entry {
    const known = this.accounts.get(address) ?? this.loaded.get(address);
    if (known) return known;
    const [balance, nonce, codeText] = this.remote.get(accountReads(address)) ?? [];
    if (!balance || !nonce || !codeText) return EMPTY;
    const code = bytesOf(codeText);
    const codeHash = hashOf(code);
    const entry = { balance: BigInt(balance), nonce: BigInt(nonce), code, codeHash, wipes: 0 };
    this.loaded.set(address, entry);
    return entry;
  }

  storage(address: Hex, slot: Hex): Uint8Array {
    const written = this.slots.get(this.#slotKey(address, slot));
    if (written) return written;
    if (this.accounts.get(address)?.wipes) return NO_BYTES;
    const [value = '0x'] = this.remote.get([{ kind: 'storage', address, slot }]) ?? [];
    return unpadBytes(bytesOf(value));
  }

  update(address: Hex, changes: Partial<Entry>): void {
    this.#write(this.accounts, address, { ...this.account(address), ...changes });
  }

  touchedAccounts(): Hex[] {
    return [...this.accounts.keys()];
  }

  /** The contracts whose storage was written. */
  writtenContracts(): Hex[] {
    return [...new Set([...this.slots.keys()].map((key) => key.slice(0, key.indexOf(' '))))];
  }

  getAccount(address: Address): Promise<Account | undefined> {
    const { nonce, balance, codeHash } = this.account(address.toString());
    const account = createAccount({ nonce, balance, codeHash });
    // A node cannot tell an empty account from none, and since EIP-161 neither can a contract.
    return Promise.resolve(account.isEmpty() ? undefined : account);
  }

  putAccount(address: Address, account?: Account): Promise<void> {
    if (!account) return this.deleteAccount(address);
    const { nonce, balance } = account;
    return this.modifyAccountFields(address, { nonce, balance });
  }

  modifyAccountFields(address: Address, fields: AccountFields): Promise<void> {
    const old = this.account(address.toString());
    const { nonce = old.nonce, balance = old.balance } = fields;
    this.update(address.toString(), { nonce, balance });
    return Promise.resolve();
  }

  deleteAccount(address: Address): Promise<void> {
    const { wipes } = this.account(address.toString());
    this.update(address.toString(), { ...EMPTY, wipes: wipes + 1 });
    return Promise.resolve();
  }

  getCode(address: Address): Promise<Uint8Array> {
    return Promise.resolve(this.account(address.toString()).code);
  }

  async getCodeSize(address: Address): Promise<number> {
    return (await this.getCode(address)).length;
  }

  putCode(address: Address, code: Uint8Array): Promise<void> {
    this.update(address.toString(), { code, codeHash: hashOf(code) });
    return Promise.resolve();
  }

  getStorage(address: Address, slot: Uint8Array): Promise<Uint8Array> {
    return Promise.resolve(this.storage(address.toString(), bytesToHex(slot)));
  }

  putStorage(address: Address, slot: Uint8Array, value: Uint8Array): Promise<void> {
    this.#write(this.slots, this.#slotKey(address.toString(), bytesToHex(slot)), unpadBytes(value));
    return Promise.resolve();
  }

  clearStorage(address: Address): Promise<void> {
    this.update(address.toString(), { wipes: this.account(address.toString()).wipes + 1 });
    return Promise.resolve();
  }

  checkpoint(): Promise<void> {
    this.#checkpoints.push(this.#undo.length);
    return Promise.resolve();
  }

  commit(): Promise<void> {
    this.#checkpoints.pop();
    return Promise.resolve();
  }

  revert(): Promise<void> {
    for (const undo of this.#undo.splice(this.#checkpoints.pop() ?? 0).reverse()) undo();
    return Promise.resolve();
  }

  shallowCopy(): ForkState {
    return new ForkState(this.remote, this.loaded, new Map(this.accounts), new Map(this.slots));
  }

  clearCaches(): void {
    this.originalStorageCache.clear();
  }

  readonly getStateRoot = noRoots;
  readonly setStateRoot = noRoots;
  readonly hasStateRoot = noRoots;

  #slotKey(address: Hex, slot: Hex): string {
    return `${address} ${this.accounts.get(address)?.wipes ?? 0} ${slot}`;
  }

  #write<Value>(map: Map<string, Value>, key: string, value: Value): void {
    const old = map.get(key);
    this.#undo.push(() => (old === undefined ? map.delete(key) : map.set(key, old)));
    map.set(key, value);
  }
}

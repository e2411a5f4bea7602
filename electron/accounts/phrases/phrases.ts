import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import type { Account } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import { XPUB_PATH, assertConfirmed } from '#shared/keys/phrase';
import type { Confirmation, PhraseSummary, Pin, Seed } from '#shared/keys/phrase';
import { StoredFile } from '../../storage/stored-file';
import { StoredFormat } from '../../storage/stored-format';
import { usingKey } from '../keystore/formats/key-file';
import { parsePhrase } from '../keystore/formats/phrase';
import type { Keystore, StoredKey } from '../keystore/keystore';
import { StoredBackend } from '../stored/stored-backend';
import type { UsageCheck, Wallet } from '../wallet';
import { KeyTree } from './key-tree';
import { openSeed, phraseFingerprint, phraseRecordSchema } from './phrase-record';
import { sealSeed, summarize, type PhraseRecord } from './phrase-record';
import { PhraseWallet } from './phrase-wallet';

const schema = z.object({ phrases: z.array(phraseRecordSchema) });

export interface NewPhrase {
  words: string[];
  confirmation: Confirmation;
  password: string;
  passphrase?: string | undefined;
}

export interface StoredPhrase extends StoredKey {
  phrase: PhraseSummary;
}

/** Recovery phrases and xprvs, stored only encrypted. Their accounts become plain key files. */
export class Phrases extends StoredBackend {
  readonly name = 'Recovery phrases';
  readonly #file: StoredFile<typeof schema>;

  constructor(
    private readonly keystore: Keystore,
    dataFolder: string,
  ) {
    const path = join(dataFolder, 'phrases.json');
    super(path);
    this.#file = new StoredFile(path, new StoredFormat(1, schema), { phrases: [] });
  }

  async records({ deleted = false } = {}): Promise<PhraseRecord[]> {
    const { phrases } = await this.#file.read();
    return phrases.filter(({ deletedAt }) => (deletedAt !== undefined) === deleted);
  }

  async list(which?: { deleted: boolean }): Promise<PhraseSummary[]> {
    return (await this.records(which)).map(summarize);
  }

  /** Stores a phrase from `draftPhrase` once the user has typed some of its words back. */
  async create({ words, confirmation, password, passphrase = '' }: NewPhrase) {
    assertConfirmed(words, confirmation);
    const phrase = parsePhrase(words.join(' '));
    if (!phrase) throw new HongbaoError('invalid-input', 'That is not a recovery phrase.');
    return this.add({ kind: 'phrase', phrase, passphrase }, password);
  }

  /** Stores a seed, unless it is here, and pins one account. The seed goes first: it holds both. */
  async add(
    seed: Seed,
    password: string,
    options: { path?: string | undefined; keepBoth?: boolean | undefined } = {},
  ): Promise<StoredPhrase> {
    const tree = await KeyTree.fromSeed(seed);
    const path = tree.resolve(options.path);
    const address = tree.addressAt(tree.firstPath);
    const findHeld = (records: PhraseRecord[]) =>
      records.find((held) => held.address === address && !held.deletedAt && !options.keepBoth);

    let id = findHeld(await this.records())?.id;
    if (id === undefined) {
      const crypto = await sealSeed({ seed, address }, password, this.keystore.encryption);
      const createdAt = new Date().toISOString();
      const record = { id: randomUUID(), kind: seed.kind, address, createdAt, pins: [], crypto };
      await this.#update((records) => (findHeld(records) ? records : [...records, record]));
      id = (findHeld(await this.records()) ?? record).id;
    }
    const stored = await this.#pin(id, tree, path, password, options.keepBoth);
    return { ...stored, phrase: summarize(await this.#record(id)) };
  }

  /** The addresses at some paths. Nothing is stored. */
  async preview(id: string, password: string, paths: string[]): Promise<Pin[]> {
    return (await this.#open(id, password)).tree.preview(paths);
  }

  /** Makes the account at a path a key file, under the phrase's password. */
  async pin(id: string, password: string, path: string): Promise<Account> {
    const { tree } = await this.#open(id, password);
    return (await this.#pin(id, tree, tree.resolve(path), password)).account;
  }

  /** Finds the used accounts on the three path schemes, and pins them. */
  async discover(id: string, password: string, isUsed: UsageCheck, signal?: AbortSignal) {
    const { tree } = await this.#open(id, password);
    const accounts: Account[] = [];
    for (const { path } of await tree.discover(isUsed, signal)) {
      signal?.throwIfAborted();
      accounts.push((await this.#pin(id, tree, path, password)).account);
    }
    return accounts;
  }

  async xpub(id: string, password: string, typedPath?: string) {
    const { tree } = await this.#open(id, password);
    const path = tree.resolve(typedPath ?? (tree.isMaster ? XPUB_PATH : tree.path));
    return { path, xpub: tree.xpubAt(path) };
  }

  /** The secret itself, for the user to write down. */
  async reveal(id: string, password: string): Promise<Seed> {
    return (await this.#open(id, password)).seed;
  }

  /** The key files of its accounts keep their own passwords. */
  async changePassword(id: string, password: string, newPassword: string): Promise<void> {
    const before = await this.#record(id);
    const { seed } = await openSeed(before, password);
    const { address } = before;
    const crypto = await sealSeed({ seed, address }, newPassword, this.keystore.encryption);
    await this.#edit(id, (record) => {
      if (phraseFingerprint(record) === phraseFingerprint(before)) return { ...record, crypto };
      throw new HongbaoError('file-failed', 'Another program has just changed the phrase.');
    });
  }

  /** Hides the phrase, still encrypted, until it is recovered. Its key files stay. */
  async delete(id: string, password: string): Promise<void> {
    await this.#open(id, password);
    await this.#edit(id, (record) => ({ ...record, deletedAt: new Date().toISOString() }));
  }

  async recover(id: string): Promise<void> {
    await this.#record(id, { deleted: true });
    await this.#edit(id, (record) => ({ ...record, deletedAt: undefined }));
  }

  /** Adds a record from a backup, as it is. */
  adopt(record: PhraseRecord): Promise<void> {
    return this.#update((records) => {
      const id = records.some((other) => other.id === record.id) ? randomUUID() : record.id;
      return [...records, { ...record, id, deletedAt: undefined }];
    });
  }

  protected async load(): Promise<Wallet[]> {
    return (await this.records()).map((record) => new PhraseWallet(record, this));
  }

  async #pin(id: string, tree: KeyTree, path: string, password: string, keepBoth?: boolean) {
    const { account, added } = await usingKey(tree.keyAt(path), (key) =>
      this.keystore.store(key, password, { keepBoth }),
    );
    await this.#edit(id, (record) => {
      if (record.pins.some((pin) => pin.path === path)) return record;
      return { ...record, pins: [...record.pins, { path, address: account.address }] };
    });
    return { account: { ...account, path }, added };
  }

  async #record(id: string, which?: { deleted: boolean }): Promise<PhraseRecord> {
    const record = (await this.records(which)).find((candidate) => candidate.id === id);
    if (!record) throw new HongbaoError('not-found', 'There is no such recovery phrase here.');
    return record;
  }

  async #open(id: string, password: string) {
    return openSeed(await this.#record(id), password);
  }

  #edit(id: string, change: (record: PhraseRecord) => PhraseRecord): Promise<void> {
    return this.#update((records) => records.map((one) => (one.id === id ? change(one) : one)));
  }

  async #update(change: (records: PhraseRecord[]) => PhraseRecord[]): Promise<void> {
    await this.#file.update(({ phrases }) => ({ phrases: change(phrases) }));
    await this.reload();
  }
}

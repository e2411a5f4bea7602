import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Account, AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { DeletedKey } from '#shared/keys/folders';
import type { Address } from '#shared/primitives';
import { keyFileUrl, scanKeyFolder } from './folder-scan';
import { freePath, removeDurably, writeVerified } from './key-writer';
import type { Keystore } from './keystore';

/** A deleted file is named as geth would name one made at that moment. */
function describe(path: string, address: Address): DeletedKey {
  const name = basename(path);
  const [, day, time = ''] = /^UTC--([\d-]{10})T([\d-]{8}\.\d{3})/.exec(name) ?? [];
  return { name, address, path, deletedAt: day ? `${day}T${time.replaceAll('-', ':')}Z` : '' };
}

/**
 * Deleting only moves a key file, still encrypted, to `<datadir>/deleted-keys`. It is copied before
 * it is removed, because the two folders may be on different disks.
 */
export class DeletedKeys {
  readonly folder: string;

  constructor(
    private readonly keystore: Keystore,
    dataFolder: string,
  ) {
    this.folder = join(dataFolder, 'deleted-keys');
  }

  async delete(choice: AccountChoice, password: string): Promise<DeletedKey> {
    const wallet = this.keystore.find(choice);
    await wallet.withKey(password, () => undefined);
    return this.keystore.change(async (writer) => {
      const path = freePath(this.folder, choice.address);
      await writeVerified(path, await readFile(wallet.path));
      await writer.remove(wallet.path);
      return describe(path, choice.address);
    });
  }

  /** Oldest first. */
  async list(): Promise<DeletedKey[]> {
    const entries = await scanKeyFolder(this.folder);
    return entries.flatMap(({ path, address }) => (address ? [describe(path, address)] : []));
  }

  recover(name: string): Promise<Account> {
    return this.keystore.change(async (writer) => {
      const entry = (await scanKeyFolder(this.folder)).find(({ path }) => basename(path) === name);
      if (!entry?.address) throw new HongbaoError('not-found', 'There is no such deleted key.');
      const { address, fingerprint } = entry;
      const same = this.keystore.filesOf(address).find((file) => file.fingerprint === fingerprint);
      const path = same?.path ?? (await writer.add(address, await readFile(entry.path)));
      await removeDurably(entry.path);
      return { address, url: keyFileUrl(path) };
    });
  }
}

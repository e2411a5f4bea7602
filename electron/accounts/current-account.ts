import { join } from 'node:path';
import * as z from 'zod';
import type { AccountChoice } from '#shared/account';
import { accountChoiceSchema } from '#shared/primitives';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

const schema = z.object({ account: accountChoiceSchema.optional() });

/** Which account the app plays and sends with. */
export class CurrentAccount {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    this.#file = new SettingsFile(
      join(dataFolder, 'current-account.json'),
      new StoredFormat(1, schema),
      {},
    );
  }

  get changed() {
    return this.#file.changed;
  }

  /** The chosen account if it is among these, or else the first. */
  async among<Candidate extends AccountChoice>(
    accounts: Candidate[],
  ): Promise<Candidate | undefined> {
    const { account } = await this.#file.read();
    const copies = accounts.filter(({ address }) => address === account?.address);
    return copies.find(({ url }) => url === account?.url) ?? copies[0] ?? accounts[0];
  }

  set({ address, url }: AccountChoice): Promise<void> {
    return this.#file.update(() => ({ account: { address, url } }));
  }
}

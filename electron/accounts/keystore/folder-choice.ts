import { join, resolve } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';

const schema = z.object({ folder: z.string().min(1).optional() });

/** Which key folder the app and the command line use when none is named. */
export class KeyFolderChoice {
  readonly standard: string;
  readonly #file: SettingsFile<typeof schema>;

  constructor(
    dataFolder: string,
    readonly standardOnly = false,
  ) {
    this.standard = resolve(dataFolder, 'keystore');
    const format = new StoredFormat(1, schema);
    this.#file = new SettingsFile(join(dataFolder, 'key-folder.json'), format, {});
  }

  /** The folder that was `named`, else the remembered one, else `<datadir>/keystore`. */
  async resolve(named?: string): Promise<string> {
    const remembered = async () => (this.standardOnly ? undefined : this.remembered());
    const folder = resolve(named ?? (await remembered()) ?? this.standard);
    this.assertAllowed(folder);
    return folder;
  }

  async remembered(): Promise<string | undefined> {
    return (await this.#file.read()).folder;
  }

  assertAllowed(folder?: string): void {
    if (!this.standardOnly || folder === this.standard) return;
    const message = 'The fallback Electron is for play money, so it opens no other key folder.';
    throw new HongbaoError('forbidden', message);
  }

  /** The standard folder is not spelled out, so that it moves with the data folder. */
  remember(folder: string): Promise<void> {
    return this.#file.update(() => (folder === this.standard ? {} : { folder }));
  }
}

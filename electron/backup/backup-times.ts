import { join } from 'node:path';
import * as z from 'zod';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

const schema = z.object({
  backups: z.array(z.object({ createdAt: z.string(), fingerprints: z.array(z.string()) })),
});

/**
 * When each encrypted copy was backed up. It goes by content, so a password change, whichever
 * program makes it, leaves an account not backed up.
 */
export class BackupTimes {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    const format = new StoredFormat(1, schema);
    this.#file = new SettingsFile(join(dataFolder, 'backed-up.json'), format, { backups: [] });
  }

  get changed() {
    return this.#file.changed;
  }

  async byFingerprint(): Promise<Map<string, string>> {
    const { backups } = await this.#file.read();
    return new Map(
      backups.flatMap(({ createdAt, fingerprints }) => fingerprints.map((one) => [one, createdAt])),
    );
  }

  record(createdAt: string, fingerprints: string[]): Promise<void> {
    const covered = new Set(fingerprints);
    return this.#file.update(({ backups }) => {
      for (const older of backups) {
        older.fingerprints = older.fingerprints.filter((one) => !covered.has(one));
      }
      const all = [...backups, { createdAt, fingerprints }];
      return { backups: all.filter((backup) => backup.fingerprints.length > 0) };
    });
  }
}

import { join } from 'node:path';
import * as z from 'zod';
import type { Account } from '#shared/account';
import { addressSchema, pathSchema } from '#shared/primitives';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';

const watchedSchema = z.object({
  address: addressSchema,
  /** Both are there for an account that came from an extended public key. */
  xpub: z.string().max(120).optional(),
  path: pathSchema.optional(),
});
export type Watched = z.output<typeof watchedSchema>;

export const watchListFormat = new StoredFormat(1, z.object({ watched: z.array(watchedSchema) }));

export function watchListFile(dataFolder: string) {
  return new SettingsFile(join(dataFolder, 'watch-only.json'), watchListFormat, { watched: [] });
}

export function watchedAccount({ address, path }: Watched): Account {
  return { address, url: `watch://${address}`, ...(path === undefined ? {} : { path }) };
}

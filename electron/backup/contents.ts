// What a backup holds, and how that is laid out in its zip.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import type { Encryption } from '#shared/keys/encryption';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import type { Address } from '#shared/primitives';
import { fingerprintOf, forEachSliced } from '../accounts/keystore/folder-scan';
import type { StoredKeyFile } from '../accounts/keystore/formats/key-file';
import { unwrap } from '../accounts/keystore/formats/lenient-json';
import { readSealed, seal, unseal } from '../accounts/keystore/formats/secret-storage';
import { readStoredKey, requireFields } from '../accounts/keystore/formats/stored-key';
import { wiping } from '../accounts/keystore/kdf';
import { phraseRecordSchema } from '../accounts/phrases/phrase-record';
import { StoredFormat } from '../storage/stored-format';
import type { Files } from './zip';

const MANIFEST = 'manifest.json';
const KEY_FOLDER = 'keystore/';
const README = `This is a Hongbao backup. Your keys do not need Hongbao:

  unzip this-file.zip -d backup
  geth account list --keystore backup/keystore

Each file in keystore/ is a standard key file, under the password that it had
when this backup was made. manifest.json holds the rest, with recovery phrases
and game secrets encrypted. "sha256sum -c SHA256SUMS" shows that all is intact.
`;

/** One name that every system can store, and that geth does not skip. */
export const KEY_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)(\.|$))\w[\w.+-]{0,198}\w$/i;

const itemsSchema = z.array(z.object({ section: z.string(), id: z.string(), content: z.string() }));
export type Item = z.output<typeof itemsSchema>[number];

const manifestSchema = z.object({
  createdAt: z.iso.datetime(),
  keys: z.array(z.object({ name: z.string().regex(KEY_NAME), address: z.string() })),
  phrases: z.array(phraseRecordSchema),
  items: itemsSchema,
  /** Always there, even with no secret items, so that the backup's password can be tested. */
  secrets: z.record(z.string(), z.unknown()),
});
const manifestFormat = new StoredFormat(1, manifestSchema);
const secretsFormat = new StoredFormat(
  1,
  z.object({
    items: itemsSchema,
    /** Vouches for the items that are not encrypted. Absent in older backups. */
    openDigest: z.string().optional(),
  }),
);

export interface BackedUpKey {
  name: string;
  address: Address;
  /** Plain UTF-8 JSON, however the file was saved. */
  text: string;
  fingerprint: string;
  file: StoredKeyFile;
}

export interface Contents extends Omit<z.output<typeof manifestSchema>, 'keys'> {
  keys: BackedUpKey[];
}

export function readKey(name: string, text: string): BackedUpKey {
  if (text.length > MAX_KEY_FILE_BYTES) {
    throw new HongbaoError('limit-exceeded', 'The key file is larger than the limit.');
  }
  const fields = requireFields(text);
  const file = readStoredKey(fields);
  if (!file.address) throw new HongbaoError('damaged', 'The key file has no address.');
  return {
    name,
    address: file.address,
    text: unwrap(text),
    fingerprint: fingerprintOf(fields),
    file,
  };
}

export function toFiles({ keys, ...rest }: Contents): Files {
  const listed = keys.map(({ name, address }) => ({ name, address }));
  return new Map([
    ['README.txt', README],
    [MANIFEST, manifestFormat.serialize({ ...rest, keys: listed })],
    ...keys.map(({ name, text }) => [KEY_FOLDER + name, text] as const),
  ]);
}

/** Checks all that can be checked without a password. */
export async function fromFiles(files: Files): Promise<Contents> {
  const manifest = manifestFormat.parse(Buffer.from(files.get(MANIFEST) ?? ''), 'The backup');
  const keys: BackedUpKey[] = [];
  await forEachSliced(manifest.keys, ({ name, address }) => {
    const key = naming(name, () => readKey(name, files.get(KEY_FOLDER + name) ?? ''));
    if (key.address !== address) {
      throw new HongbaoError('damaged', `The backup is damaged: ${name} is another account's.`);
    }
    keys.push(key);
  });
  for (const { crypto } of manifest.phrases) naming('a recovery phrase', () => readSealed(crypto));
  return { ...manifest, keys };
}

/** Says which part of the backup a failure is about. */
export function naming<T>(part: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    const { code, message } = toFailure(cause);
    const stable = code === 'internal' ? 'damaged' : code;
    throw new HongbaoError(stable, `In the backup, ${part} cannot be used. ${message}`, { cause });
  }
}

function digestOf(items: Item[]): string {
  const hash = createHash('sha256');
  for (const { section, id, content } of items) hash.update(JSON.stringify([section, id, content]));
  return hash.digest('hex');
}

export function sealItems(
  { open, secret }: Record<'open' | 'secret', Item[]>,
  password: string,
  encryption: Encryption,
) {
  const text = secretsFormat.serialize({ items: secret, openDigest: digestOf(open) });
  const plain = new TextEncoder().encode(text);
  return wiping(plain, () => seal(plain, password, encryption));
}

/** The secret items. Without the password, nobody can have swapped a node or a contact unseen. */
export async function openItems(contents: Contents, password: string): Promise<Item[]> {
  const plain = await unseal(readSealed(contents.secrets), password);
  const { items, openDigest } = await wiping(plain, () => secretsFormat.parse(plain, 'The backup'));
  if (openDigest === undefined || openDigest === digestOf(contents.items)) return items;
  throw new HongbaoError('damaged', 'The backup was changed after it was made.');
}

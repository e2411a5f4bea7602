import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Encryption } from '#shared/keys/encryption';
import type { PhraseSummary, Seed } from '#shared/keys/phrase';
import { phraseSummarySchema, seedSchema } from '#shared/keys/schemas';
import { StoredFormat } from '../../storage/stored-format';
import { readSealed, seal, unseal } from '../keystore/formats/secret-storage';
import { wiping } from '../keystore/kdf';
import { KeyTree } from './key-tree';

export const phraseRecordSchema = phraseSummarySchema.extend({
  crypto: z.record(z.string(), z.unknown()),
});
/** A recovery phrase or an xprv as it is stored: sealed like the key of a V3 file. */
export type PhraseRecord = z.output<typeof phraseRecordSchema>;

const seedFormat = new StoredFormat(1, z.object({ seed: seedSchema }));

export const phraseUrl = (id: string) => `phrase://${id}`;

export function summarize(record: PhraseRecord): PhraseSummary {
  return { ...phraseSummarySchema.parse(record), url: phraseUrl(record.id) };
}

/** Changes with the password, as a key file's does. */
export function phraseFingerprint({ crypto }: PhraseRecord): string {
  return String(crypto.mac).slice(0, 32);
}

export async function openSeed(record: Pick<PhraseRecord, 'address' | 'crypto'>, password: string) {
  const plain = await unseal(readSealed(record.crypto), password);
  const { seed } = await wiping(plain, () => seedFormat.parse(plain, 'The stored phrase'));
  const tree = await KeyTree.fromSeed(seed);
  if (tree.addressAt(tree.firstPath) === record.address) return { seed, tree };
  const message = `The stored phrase does not match its address ${record.address}.`;
  throw new HongbaoError('damaged', message);
}

/** The record's `crypto`, which has been opened again before it is returned. */
export async function sealSeed(
  { seed, address }: { seed: Seed; address: string },
  password: string,
  encryption: Encryption,
): Promise<PhraseRecord['crypto']> {
  const plain = new TextEncoder().encode(seedFormat.serialize({ seed }));
  const crypto = await wiping(plain, () => seal(plain, password, encryption));
  await openSeed({ address, crypto }, password);
  return crypto;
}

import type { BackupProgress, RestoredKey } from '#shared/keys/backup';
import type { Keystore } from '../accounts/keystore/keystore';
import { phraseFingerprint, type PhraseRecord } from '../accounts/phrases/phrase-record';
import type { Phrases } from '../accounts/phrases/phrases';
import type { BackedUpKey } from './contents';

const BATCH = 500;

export interface MergeOptions {
  /** Also adds the backup's copy of an account that is here under another password. */
  keepBoth?: boolean | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: BackupProgress) => void) | undefined;
}

/** Another copy stands in the way only if the backup does not hold that one too. */
function outcomeOf(fingerprint: string, held: string[], inBackup: Set<string>, keepBoth = false) {
  if (held.includes(fingerprint)) return 'kept';
  return keepBoth || held.every((other) => inBackup.has(other)) ? 'added' : 'differs';
}

export async function mergeKeys(keystore: Keystore, keys: BackedUpKey[], options: MergeOptions) {
  const inBackup = new Set(keys.map(({ fingerprint }) => fingerprint));
  const restored: RestoredKey[] = [];
  // In batches, so that a long restore does not keep another Hongbao from the key folder.
  for (let start = 0; start < keys.length; start += BATCH) {
    await keystore.change(async (writer) => {
      for (const { name, address, text, fingerprint } of keys.slice(start, start + BATCH)) {
        options.signal?.throwIfAborted();
        const held: string[] = [];
        for (const file of keystore.filesOf(address)) {
          if (await file.isIntact()) held.push(file.fingerprint);
        }
        const outcome = outcomeOf(fingerprint, held, inBackup, options.keepBoth);
        if (outcome === 'added') await writer.add(address, text, name);
        restored.push({ kind: 'key', address, outcome });
        options.onProgress?.({ done: restored.length, total: keys.length });
      }
    });
  }
  return restored;
}

export async function mergePhrases(
  phrases: Phrases,
  records: PhraseRecord[],
  options: MergeOptions,
) {
  const inBackup = new Set(records.map(phraseFingerprint));
  const restored: RestoredKey[] = [];
  for (const record of records) {
    const { address } = record;
    const same = (await phrases.records()).filter((other) => other.address === address);
    const held = same.map(phraseFingerprint);
    const outcome = outcomeOf(phraseFingerprint(record), held, inBackup, options.keepBoth);
    if (outcome === 'added') await phrases.adopt(record);
    restored.push({ kind: 'phrase', address, outcome });
  }
  return restored;
}

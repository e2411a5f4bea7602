import { basename } from 'node:path';
import { toFailure } from '#shared/errors';
import { forEachSliced, keyFileName, readKeyText } from '../accounts/keystore/folder-scan';
import type { Keystore } from '../accounts/keystore/keystore';
import type { PhraseRecord } from '../accounts/phrases/phrase-record';
import type { Phrases } from '../accounts/phrases/phrases';
import { KEY_NAME, readKey, type BackedUpKey, type Item } from './contents';
import type { BackupSection } from './section';

export interface BackupSources {
  keystore: Keystore;
  phrases: Phrases;
  sections: readonly BackupSection[];
}

/** Everything there is to back up. A damaged part is named and left out, never the rest with it. */
export async function collect({ keystore, phrases, sections }: BackupSources) {
  const warnings: string[] = [];
  const leaveOut = (part: string, error: unknown): [] => {
    warnings.push(`Left out: ${part}. ${toFailure(error).message}`);
    return [];
  };

  // Names are compared in lower case, as macOS and Windows do when they unzip.
  const keys = new Map<string, BackedUpKey>();
  await keystore.change(() =>
    forEachSliced(keystore.wallets(), ({ path, account }) => {
      let name = basename(path);
      for (let time = Date.now(); !KEY_NAME.test(name) || keys.has(name.toLowerCase()); time++) {
        name = keyFileName(account.address, new Date(time));
      }
      try {
        keys.set(name.toLowerCase(), readKey(name, readKeyText(path) ?? ''));
      } catch (error) {
        leaveOut(path, error);
      }
    }),
  );
  for (const { path } of keystore.filesWithoutAddress()) {
    warnings.push(`Left out: ${path}. It names no address; once imported, its key is backed up.`);
  }

  const [open, secret]: [Item[], Item[]] = [[], []];
  for (const section of sections) {
    const items = await section.collect().catch((error: unknown) => leaveOut(section.name, error));
    await forEachSliced(items, (item) => {
      try {
        section.check(item);
        const { id, content } = item;
        (item.secret ? secret : open).push({ section: section.name, id, content });
      } catch (error) {
        leaveOut(`${section.name} ${item.id}`, error);
      }
    });
  }
  const records: PhraseRecord[] = await phrases
    .records()
    .catch((error: unknown) => leaveOut('the recovery phrases', error));
  return { keys: [...keys.values()], phrases: records, open, secret, warnings };
}

import { resolve } from 'node:path';
import { HongbaoError, hasCode } from '#shared/errors';
import type { BackupCheck, BackupProgress, BackupStatus, BackupSummary } from '#shared/keys/backup';
import type { CheckedKey, RestoreReport } from '#shared/keys/backup';
import { forEachSliced } from '../accounts/keystore/folder-scan';
import { usingKey } from '../accounts/keystore/formats/key-file';
import { assertSafeTarget } from '../accounts/named-files';
import { openSeed, phraseFingerprint, phraseUrl } from '../accounts/phrases/phrase-record';
import { writeDurably } from '../storage/files';
import { packArchive, readArchive } from './archive';
import { collect, type BackupSources } from './collect';
import { fromFiles, naming, openItems, sealItems, toFiles } from './contents';
import type { Contents, Item } from './contents';
import type { BackupTimes } from './backup-times';
import { mergeKeys, mergePhrases, type MergeOptions } from './merge';
import type { BackupItem, BackupSection } from './section';

export interface CheckOptions {
  /** Asked about a key that no password so far opens. Nothing leaves that key undecrypted. */
  askPassword?: (key: Omit<CheckedKey, 'outcome'>) => Promise<string | undefined>;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: BackupProgress) => void) | undefined;
}

/** The result of `attempt` with the first of the passwords that is right, which moves to the front. */
async function withAnyOf<T>(passwords: string[], attempt: (password: string) => Promise<T>) {
  for (const [index, password] of passwords.entries()) {
    try {
      const result = await attempt(password);
      passwords.unshift(...passwords.splice(index, 1));
      return { result };
    } catch (error) {
      if (!hasCode(error, 'wrong-password')) throw error;
    }
  }
  return undefined;
}

function summarize(path: string, contents: Contents, secret: Item[]): BackupSummary {
  const { createdAt, keys, phrases, items } = contents;
  const counts = new Map<string, number>();
  for (const { section } of [...items, ...secret])
    counts.set(section, (counts.get(section) ?? 0) + 1);
  const warnings = keys
    .filter(({ file }) => !file.opensInGeth)
    .map(
      ({ address }) => `geth cannot open the file of ${address}. A password change upgrades it.`,
    );
  const sections = Object.fromEntries(counts);
  return { path, createdAt, keys: keys.length, phrases: phrases.length, sections, warnings };
}

/**
 * Key files and phrases go into a backup as they are, each under its own password. The backup's
 * password protects only the secret items of its sections.
 */
export class Backups {
  constructor(
    private readonly sources: BackupSources,
    private readonly times: BackupTimes,
  ) {}

  /** Reads no key file, so it is cheap however many there are. */
  async status(): Promise<BackupStatus> {
    const times = await this.times.byFingerprint();
    const phrases = await this.sources.phrases.records().catch(() => []);
    const copies = [
      ...this.sources.keystore.wallets(),
      ...phrases.map((one) => ({ url: phraseUrl(one.id), fingerprint: phraseFingerprint(one) })),
    ];
    const status: BackupStatus = {};
    for (const { url, fingerprint } of copies) {
      const time = times.get(fingerprint);
      if (time) status[url] = time;
    }
    return status;
  }

  /** The zip takes its name only after it has been read back from the disk, and opened. */
  async create(
    target: string,
    password: string,
    { overwrite = false } = {},
  ): Promise<BackupSummary> {
    const path = resolve(target);
    const { keystore } = this.sources;
    await assertSafeTarget(path, 'backup', { keyFolder: keystore.folder, overwrite });
    const { keys, phrases, open, secret, warnings } = await collect(this.sources);
    if (keys.length + phrases.length + open.length + secret.length === 0) {
      throw new HongbaoError('not-found', ['There is nothing to back up.', ...warnings].join(' '));
    }

    const secrets = await sealItems({ open, secret }, password, keystore.encryption);
    const contents = { createdAt: new Date().toISOString(), keys, phrases, items: open, secrets };
    const files = toFiles(contents);
    await writeDurably(path, await packArchive(files), async (temporary) => {
      const readBack = await readArchive(temporary);
      if ([...files].some(([name, text]) => readBack.get(name) !== text)) {
        throw new HongbaoError('file-failed', `${path} did not read back as it was written.`);
      }
      await openItems(await fromFiles(readBack), password);
    });
    await this.#record(contents);
    const summary = summarize(path, contents, secret);
    return { ...summary, warnings: [...warnings, ...summary.warnings] };
  }

  /** What a backup holds, apart from its secret items. It needs no password. */
  async inspect(path: string): Promise<BackupSummary> {
    return summarize(resolve(path), await fromFiles(await readArchive(path)), []);
  }

  /** Really decrypts: the secret items, then every key and phrase that one of the passwords opens. */
  async check(path: string, passwords: string[], options: CheckOptions = {}): Promise<BackupCheck> {
    const known = [...new Set(passwords)];
    const { contents, secret, warnings } = await this.#open(path, known);
    const locked = [
      ...contents.keys.map(({ address, file }) => ({
        key: { kind: 'key', address } as const,
        open: async (password: string) => usingKey(await file.open(password), () => undefined),
      })),
      ...contents.phrases.map((record) => ({
        key: { kind: 'phrase', address: record.address } as const,
        open: (password: string) => openSeed(record, password).then(() => undefined),
      })),
    ];

    const checked: CheckedKey[] = [];
    for (const { key, open } of locked) {
      options.signal?.throwIfAborted();
      let opened = await withAnyOf(known, open);
      while (!opened) {
        const typed = await options.askPassword?.(key);
        if (typed === undefined) break;
        opened = await withAnyOf([typed], open);
        if (opened) known.unshift(typed);
      }
      checked.push({ ...key, outcome: opened ? 'decrypted' : 'not-decrypted' });
      options.onProgress?.({ done: checked.length, total: locked.length });
    }
    const summary = summarize(resolve(path), contents, secret);
    return { ...summary, checked, warnings: [...warnings, ...summary.warnings] };
  }

  /**
   * Adds what is missing here, once all of the backup has been checked. With no passwords at all,
   * everything but the secret items is restored.
   */
  async restore(
    path: string,
    passwords: string[],
    options: MergeOptions = {},
  ): Promise<RestoreReport> {
    const { keystore, phrases } = this.sources;
    const isLocked = passwords.length === 0;
    const { contents, items, warnings } = await this.#open(
      path,
      isLocked ? undefined : [...passwords],
    );
    if (isLocked) warnings.push('Without the backup’s password, no game secrets were restored.');

    const restored = [
      ...(await mergeKeys(keystore, contents.keys, options)),
      ...(await mergePhrases(phrases, contents.phrases, options)),
    ];
    const sections: RestoreReport['sections'] = {};
    for (const { section, item } of items) {
      options.signal?.throwIfAborted();
      const outcome = await section.restore(item);
      (sections[section.name] ??= { added: 0, kept: 0 })[outcome]++;
    }
    for (const section of this.sources.sections)
      if (sections[section.name]?.added) warnings.push(...((await section.advice?.()) ?? []));
    await this.#record(contents);
    return { restored, sections, warnings };
  }

  async #open(path: string, passwords: string[] | undefined) {
    const contents = await fromFiles(await readArchive(path));
    const opened = passwords && (await withAnyOf(passwords, (one) => openItems(contents, one)));
    if (passwords && !opened) {
      throw new HongbaoError('wrong-password', 'Could not open the backup: wrong password.');
    }
    const secret = opened?.result ?? [];
    const all = [
      ...contents.items.map((item) => ({ ...item, secret: false })),
      ...secret.map((item) => ({ ...item, secret: true })),
    ];

    const items: { section: BackupSection; item: BackupItem }[] = [];
    const unknown = new Set<string>();
    await forEachSliced(all, ({ section: name, ...item }) => {
      const section = this.sources.sections.find((candidate) => candidate.name === name);
      if (!section) return void unknown.add(name.slice(0, 60));
      naming(`an item of ${name}`, () => section.check(item));
      items.push({ section, item });
    });
    const warnings = [...unknown].map((name) => `This Hongbao cannot read the backup’s ${name}.`);
    return { contents, secret, items, warnings };
  }

  #record({ createdAt, keys, phrases }: Contents): Promise<void> {
    const fingerprints = [...keys.map((key) => key.fingerprint), ...phrases.map(phraseFingerprint)];
    return this.times.record(createdAt, fingerprints);
  }
}

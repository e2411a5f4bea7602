import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError, hasCode } from '#shared/errors';
import type { ImportAnswers, ImportInput, ImportPreview, ImportResult } from '#shared/keys/import';
import { addressSchema, firstIssue, type Address } from '#shared/primitives';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';
import { fingerprintOf } from '../keystore/folder-scan';
import { usingKey, type OpenedKey } from '../keystore/formats/key-file';
import { parseFields } from '../keystore/formats/lenient-json';
import { phraseOfEntropy } from '../keystore/formats/phrase';
import type { Found, Source } from '../keystore/formats/source';
import type { Keystore } from '../keystore/keystore';
import { labelSchema, type Labels } from '../labels';
import { KeyTree } from '../phrases/key-tree';
import type { Phrases } from '../phrases/phrases';
import { watchedAccount } from '../watch-only/watch-list';
import { watchedAt, type WatchOnly } from '../watch-only/watch-only';
import { recognise, textOf } from './recognise';

type Saved = Pick<ImportResult, 'account' | 'added' | 'phrase'> & { warning?: string };

/** The addresses learnt from files in the key folder that name none, by fingerprint. */
const learntSchema = z.object({ addresses: z.record(z.string(), addressSchema) });

const PHRASE_APART =
  'The file also holds a recovery phrase that does not give this account by itself. It was kept inside the new key file.';

export function parseLabel(label: string): string {
  const { data, error } = labelSchema.safeParse(label);
  if (error)
    throw new HongbaoError('invalid-input', `That name is too long: ${firstIssue(error)}.`);
  return data;
}

/** The seed that ethers hid in a key file, if it gives that file's key. */
async function seedOf({ hiddenPhrase, address }: OpenedKey) {
  const phrase = hiddenPhrase && phraseOfEntropy(hiddenPhrase.entropy, hiddenPhrase.locale);
  if (!phrase) return undefined;
  const seed = { kind: 'phrase', phrase, passphrase: '' } as const;
  const { path } = hiddenPhrase;
  try {
    return (await KeyTree.fromSeed(seed)).addressAt(path) === address ? { seed, path } : undefined;
  } catch (error) {
    if (hasCode(error, 'invalid-input')) return undefined;
    throw error;
  }
}

/** The one import, for everything that people have. */
export class Importer {
  readonly #learnt: SettingsFile<typeof learntSchema>;

  constructor(
    private readonly to: {
      keystore: Keystore;
      phrases: Phrases;
      watchOnly: WatchOnly;
      labels: Labels;
    },
    dataFolder: string,
  ) {
    const path = join(dataFolder, 'imported-files.json');
    this.#learnt = new SettingsFile(path, new StoredFormat(1, learntSchema), { addresses: {} });
  }

  async inspect(input: ImportInput): Promise<ImportPreview> {
    const { format, needs, address, warnings = [] } = recognise(input);
    const watchOnly = needs.length === 0;
    const watched = watchOnly ? await this.to.watchOnly.all() : [];
    const alreadyHere = this.#hasKey(address) || watched.some((one) => one.address === address);
    return { format, needs, watchOnly, address, alreadyHere, warnings };
  }

  async import(input: ImportInput, answers: ImportAnswers = {}): Promise<ImportResult> {
    const source = recognise(input);
    assertAnswered(source, answers);
    const label = parseLabel(answers.label ?? '');
    const { warning, ...saved } = await this.#save(await source.open(answers), answers);

    const { address } = saved.account;
    const ownLabel = labelSchema.safeParse(source.label).data;
    if (label) await this.to.labels.set(address, label);
    else if (ownLabel && saved.added) await this.to.labels.merge({ [address]: ownLabel });
    await this.#learn(input, address);
    const warnings = [...(source.warnings ?? []), ...(warning ? [warning] : [])];
    return { ...saved, format: source.format, warnings };
  }

  /** Paths of the files in the key folder that only lack an address, and are yet to be imported. */
  async offers(): Promise<string[]> {
    const { addresses } = await this.#learnt.read();
    const files = this.to.keystore.filesWithoutAddress();
    return files.flatMap((file) => (this.#hasKey(addresses[file.fingerprint]) ? [] : [file.path]));
  }

  async #save(found: Found, answers: ImportAnswers): Promise<Saved> {
    const { keystore, phrases, watchOnly } = this.to;
    const { path, keepBoth } = answers;
    const password = answers.newPassword ?? answers.password ?? '';
    if (found.kind === 'seed') return phrases.add(found.seed, password, { path, keepBoth });
    if (found.kind === 'key') {
      return usingKey(found.key, async (key) => {
        const hidden = await seedOf(key);
        if (hidden) return phrases.add(hidden.seed, password, { path: hidden.path, keepBoth });
        const stored = await keystore.store(key, password, { keepBoth });
        return key.hiddenPhrase && stored.added ? { ...stored, warning: PHRASE_APART } : stored;
      });
    }
    const watched =
      found.kind === 'xpub' ? watchedAt(found.xpub, path) : { address: found.address };
    const [held] = keystore.filesOf(watched.address);
    if (held && !watched.xpub) return { account: held.account, added: false };
    const added = (await watchOnly.add([watched])) > 0 && !held;
    return { account: held?.account ?? watchedAccount(watched), added };
  }

  async #learn(input: ImportInput, address: Address): Promise<void> {
    const fields = parseFields(textOf(input));
    if (!fields) return;
    const fingerprint = fingerprintOf(fields);
    if (!this.to.keystore.filesWithoutAddress().some((f) => f.fingerprint === fingerprint)) return;
    await this.#learnt.update(({ addresses }) => ({
      addresses: { ...addresses, [fingerprint]: address },
    }));
  }

  #hasKey(address: Address | undefined): boolean {
    return address !== undefined && this.to.keystore.filesOf(address).length > 0;
  }
}

/** An answer that is missing, or that would be ignored, could leave someone with the wrong account. */
function assertAnswered({ format, needs }: Source, answers: ImportAnswers): void {
  const refuse = (message: string) => new HongbaoError('invalid-input', message);
  if (needs.includes('password') && answers.password === undefined) {
    throw refuse('This is encrypted: give its password.');
  }
  if (needs.includes('newPassword') && (answers.newPassword ?? answers.password) === undefined) {
    throw refuse('Give a password for the new key file.');
  }
  if (answers.passphrase && !needs.includes('passphrase')) {
    throw refuse('A passphrase goes only with a recovery phrase.');
  }
  if (answers.path !== undefined && !['phrase', 'xprv', 'xpub'].includes(format)) {
    throw refuse('A derivation path goes only with a recovery phrase or an extended key.');
  }
}

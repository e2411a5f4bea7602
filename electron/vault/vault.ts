import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Encryption } from '#shared/keys/encryption';
import { decodeText } from '#shared/text';
import { keccak, readSealed, seal, unseal } from '../accounts/keystore/formats/secret-storage';
import { wiping } from '../accounts/keystore/kdf';
import { withFileLock } from '../storage/file-lock';
import { readLimited, writeDurably } from '../storage/files';
import { parseJson } from '../support/json';
import { SealedStore } from './sealed-store';

const SEED_BYTES = 256;
const MAX_SEED_FILE_BYTES = 64 * 1024;
const SHORTEST_PASSWORD = 10;
const ATTESTATION = 'ruleset_sha256';

const seedFileSchema = z.object({ version: z.literal(1), params: z.looseObject({}) });

export interface VaultPlace {
  configFolder: string;
  seedFile: string;
}

/** The app's own config folder. */
export const signerFolderIn = (dataFolder: string) => join(dataFolder, 'signer');

export function vaultPlace(configFolder: string, seedFile?: string): VaultPlace {
  return { configFolder, seedFile: resolve(seedFile ?? join(configFolder, 'masterseed.json')) };
}

/** Clef's demands of a new password, in its words. */
export function newPasswordProblem(password: string): string | undefined {
  if (password.length < SHORTEST_PASSWORD) return 'password too short (<10 characters)';
  if (/^[ -~]*$/.test(password)) return undefined;
  return 'password contains invalid characters - only 7bit printable ascii allowed';
}

/** Clef's encrypted storage, file for file, so that either program can open the other's. */
export class Vault {
  readonly folder: string;
  /** Key-file passwords, by checksummed address. */
  readonly credentials: SealedStore;
  readonly ruleStorage: SealedStore;
  readonly #config: SealedStore;

  private constructor(configFolder: string, seed: Uint8Array) {
    const derive = (label: string) => keccak(Buffer.concat([Buffer.from(label), seed]));
    this.folder = join(configFolder, Buffer.from(derive('vault')).toString('hex', 0, 10));
    const store = (name: string) =>
      new SealedStore(join(this.folder, `${name}.json`), derive(name));
    this.credentials = store('credentials');
    this.ruleStorage = store('jsstorage');
    this.#config = store('config');
  }

  static exists({ seedFile }: VaultPlace): boolean {
    return existsSync(seedFile);
  }

  static assertAbsent(place: VaultPlace): void {
    if (!Vault.exists(place)) return;
    const message = `There is already a master seed at ${place.seedFile}. It was left as it is.`;
    throw new HongbaoError('already-exists', message);
  }

  static async create(place: VaultPlace, password: string, encryption: Encryption) {
    const problem = newPasswordProblem(password);
    if (problem) throw new HongbaoError('invalid-input', `Choose another: ${problem}.`);
    const seed = randomBytes(SEED_BYTES);
    return wiping(seed, async () => {
      const params = await seal(seed, password, encryption);
      const text = JSON.stringify({ description: 'Clef seed', version: 1, params });
      await withFileLock(join(place.configFolder, '.masterseed.lock'), () => {
        Vault.assertAbsent(place);
        return writeDurably(place.seedFile, text, (temporary) => chmod(temporary, 0o400));
      });
      return new Vault(place.configFolder, seed);
    });
  }

  static async open({ configFolder, seedFile }: VaultPlace, password: string): Promise<Vault> {
    const text = decodeText(await readLimited(seedFile, MAX_SEED_FILE_BYTES), seedFile);
    if (process.platform !== 'win32' && ((await stat(seedFile)).mode & 0o377) !== 0) {
      const message = `${seedFile} must be readable by you alone, and not writable: chmod 400 it.`;
      throw new HongbaoError('forbidden', message);
    }
    const file = seedFileSchema.safeParse(parseJson(text)).data;
    if (!file) throw new HongbaoError('damaged', `${seedFile} is not a version 1 master seed.`);
    const seed = await unseal(readSealed(file.params), password);
    return wiping(seed, () => new Vault(configFolder, seed));
  }

  /** The SHA-256 of the one rules file that may run. */
  async attested(): Promise<string | undefined> {
    return (await this.#config.get(ATTESTATION))?.toLowerCase();
  }

  attest(sha256: string): Promise<void> {
    return this.#config.put(ATTESTATION, sha256);
  }
}

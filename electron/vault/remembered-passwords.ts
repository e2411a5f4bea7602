import { join, resolve } from 'node:path';
import * as z from 'zod';
import { StoredFile } from '../storage/stored-file';
import { StoredFormat } from '../storage/stored-format';
import { deleteSecret, readSecret, writeSecret } from './keychain';

const schema = z.object({ names: z.array(z.string()) });

/**
 * Passwords in the system's keychain, each under an account's address or a master seed's path. A
 * file lists the names, so that the keychain is left alone until the user has opted in.
 */
export class RememberedPasswords {
  readonly source = 'keychain';
  readonly #file: StoredFile<typeof schema>;

  constructor(private readonly dataFolder: string) {
    const format = new StoredFormat(1, schema);
    this.#file = new StoredFile(join(dataFolder, 'remembered.json'), format, { names: [] });
  }

  get changed() {
    return this.#file.changed;
  }

  async names(): Promise<string[]> {
    return (await this.#file.read()).names;
  }

  async find(name: string): Promise<string | undefined> {
    return (await this.names()).includes(name) ? readSecret(this.#entry(name)) : undefined;
  }

  /** The caller has tested the password. */
  async remember(name: string, password: string): Promise<void> {
    await writeSecret(this.#entry(name), password);
    await this.#file.update(({ names }) => ({ names: [...new Set([...names, name])] }));
  }

  async forget(name: string): Promise<void> {
    if (!(await this.names()).includes(name)) return;
    await deleteSecret(this.#entry(name));
    await this.#file.update(({ names }) => ({ names: names.filter((each) => each !== name) }));
  }

  /** Two data folders share a keychain, and must not share entries. */
  #entry(name: string): string {
    return `${name} (${resolve(this.dataFolder)})`;
  }
}

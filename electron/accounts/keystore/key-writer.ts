import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { fileError, syncFolder, writeDurably } from '../../storage/files';
import { keyFileName } from './folder-scan';
import type { KeyFolder } from './key-folder';

/** Writes a file that is read back before it takes its place. */
export function writeVerified(path: string, content: string | Uint8Array): Promise<void> {
  return writeDurably(path, content, async (temporary) => {
    if ((await readFile(temporary)).equals(Buffer.from(content))) return;
    throw new HongbaoError('file-failed', `${path} did not read back as it was written.`);
  });
}

export async function removeDurably(path: string): Promise<void> {
  try {
    await rm(path);
    await syncFolder(dirname(path));
  } catch (error) {
    throw fileError('remove', path, error);
  }
}

/** A path in `folder` that is not taken: the wanted name if it is free, else geth's. */
export function freePath(folder: string, address: Address, wanted?: string): string {
  let path = join(folder, wanted ?? keyFileName(address));
  for (let time = Date.now(); existsSync(path); time++) {
    path = join(folder, keyFileName(address, new Date(time)));
  }
  return path;
}

/** The changes that can be made to a key folder, by whoever holds its lock. */
export class KeyWriter {
  constructor(private readonly folder: KeyFolder) {}

  /** Never replaces a file. Gives the new one's path. */
  async add(address: Address, content: string | Uint8Array, name?: string): Promise<string> {
    const path = freePath(this.folder.path, address, name);
    await this.replace(path, content);
    return path;
  }

  replace(path: string, content: string | Uint8Array): Promise<void> {
    return writeVerified(path, content).finally(() => this.folder.refresh(basename(path)));
  }

  remove(path: string): Promise<void> {
    return removeDurably(path).finally(() => this.folder.refresh(basename(path)));
  }
}

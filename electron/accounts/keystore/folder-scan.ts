import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import { isObject } from '#shared/objects';
import type { Address } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { listFolder } from '../../storage/files';
import { lenientAddress, parseFields, type Fields } from './formats/lenient-json';

const SLICE_MS = 8;

export interface FolderEntry {
  path: string;
  /** Missing from Foundry's files, which geth therefore skips. */
  address: Address | undefined;
  /** Changes whenever the key is encrypted anew, whoever does it. */
  fingerprint: string;
}

export const keyFileUrl = (path: string) => `keystore://${path}`;

/** `UTC--2016-03-22T12-57-55.920000000Z--7ef5…`, so that names sort by age. */
export function keyFileName(address: Address, time = new Date()): string {
  const stamp = time.toISOString().replaceAll(':', '-').replace('Z', '000000Z');
  return `UTC--${stamp}--${address.slice(2).toLowerCase()}`;
}

export function fingerprintOf(fields: Fields): string {
  return createHash('sha256').update(JSON.stringify(fields)).digest('base64url').slice(0, 22);
}

/** As geth does, leaves out hidden files and editors' backups. */
export function mayBeKeyFile(name: string): boolean {
  return !name.startsWith('.') && !name.endsWith('~');
}

/** Runs a quick task for each item, and lets the event loop turn every few milliseconds. */
export async function forEachSliced<T>(items: Iterable<T>, task: (item: T) => void): Promise<void> {
  let sliceStart = performance.now();
  for (const item of items) {
    task(item);
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await nextTurn();
    sliceStart = performance.now();
  }
}

/** Synchronous, because for so small a file a trip through the thread pool costs far more. */
export function readKeyText(path: string): string | undefined {
  const stats = lstatSync(path);
  if (!stats.isFile() || stats.size > MAX_KEY_FILE_BYTES) return undefined;
  const bytes = Buffer.allocUnsafe(stats.size);
  const file = openSync(path, 'r');
  try {
    return decodeText(bytes.subarray(0, readSync(file, bytes)));
  } finally {
    closeSync(file);
  }
}

/** Nothing for junk, a folder, a link, or a file that is gone or cannot be read. */
export function readEntry(path: string): FolderEntry | undefined {
  try {
    const fields = parseFields(readKeyText(path) ?? '');
    const address = lenientAddress(fields?.address);
    if (!fields || !(address ?? isObject(fields.crypto))) return undefined;
    return { path, address, fingerprint: fingerprintOf(fields) };
  } catch {
    return undefined;
  }
}

/** The key files of a folder, in geth's order. */
export async function scanKeyFolder(folder: string): Promise<FolderEntry[]> {
  const entries: FolderEntry[] = [];
  await forEachSliced((await listFolder(folder)).filter(mayBeKeyFile).sort(), (name) => {
    const entry = readEntry(join(folder, name));
    if (entry) entries.push(entry);
  });
  return entries;
}

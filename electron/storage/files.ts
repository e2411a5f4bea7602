import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { HongbaoError, hasCode } from '#shared/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** A system error in words: `fileError('read', path, error)`. */
export function fileError(action: string, path: string, cause: unknown): HongbaoError {
  if (cause instanceof HongbaoError) return cause;
  const code = systemErrorCode(cause) ?? 'unknown error';
  const message = `Could not ${action} ${path}: ${CAUSES[code] ?? code}.`;
  return new HongbaoError(code === 'ENOENT' ? 'not-found' : 'file-failed', message, { cause });
}

/** Reads a file or a pipe, and stops one byte past the limit. */
export async function readLimited(path: string, maxBytes: number): Promise<Buffer> {
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  if (bytes.length > maxBytes) {
    const limit = maxBytes >= 2 ** 20 ? `${maxBytes / 2 ** 20} MiB` : `${maxBytes / 1024} KiB`;
    throw new HongbaoError('limit-exceeded', `${path} is larger than the limit of ${limit}.`);
  }
  return bytes;
}

/** Nothing if there is no such file. */
export async function readIfPresent(path: string, maxBytes: number): Promise<Buffer | undefined> {
  try {
    return await readLimited(path, maxBytes);
  } catch (error) {
    if (hasCode(error, 'not-found')) return undefined;
    throw error;
  }
}

/** The names in a folder; none if it does not exist yet. */
export async function listFolder(path: string): Promise<string[]> {
  try {
    return await readdir(path);
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return [];
    throw fileError('list', path, error);
  }
}

export async function makePrivateFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw fileError('create', path, error);
  });
}

/** A rename is on disk only once its folder is. Windows cannot open a folder to flush it. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

export async function moveDurably(from: string, to: string): Promise<void> {
  await makePrivateFolder(dirname(to));
  await rename(from, to);
  await syncFolder(dirname(to));
}

/**
 * After a crash at any point the path holds its old content or the new, whole, and private.
 * `check` sees the flushed temporary file, and can throw to keep the old content.
 */
export async function writeDurably(
  path: string,
  content: string | Uint8Array,
  check?: (temporaryPath: string) => Promise<void>,
): Promise<void> {
  // The leading dot hides a leftover from every folder scan, geth's included.
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    await makePrivateFolder(dirname(path));
    const file = await open(temporary, 'wx', 0o600);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await check?.(temporary);
    await moveDurably(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileError('write', path, error);
  }
}

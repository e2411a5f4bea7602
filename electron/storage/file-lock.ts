import { open, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HongbaoError } from '#shared/errors';
import { fileError, makePrivateFolder } from './files';

const RETRY_MS = 15;
const PATIENCE_MS = 60_000;

/**
 * Takes the operating system's lock on a file, or gives nothing if it is held. Closing the handle
 * releases it, and so does the death of the process: there are no stale locks.
 */
export async function tryFileLock(path: string): Promise<FileHandle | undefined> {
  const { tryLock } = await import('fs-native-extensions');
  await makePrivateFolder(dirname(path));
  const file = await open(path, 'a+', 0o600).catch((error: unknown) => {
    throw fileError('lock', path, error);
  });
  if (tryLock(file.fd)) return file;
  await file.close();
  return undefined;
}

export async function withFileLock<T>(
  path: string,
  task: () => Promise<T>,
  patienceMs = PATIENCE_MS,
): Promise<T> {
  // Polling, because a blocking wait would hold one of Node's four I/O threads.
  for (let waited = 0; waited < patienceMs; waited += RETRY_MS) {
    const lock = await tryFileLock(path);
    if (lock) return task().finally(() => lock.close());
    await sleep(RETRY_MS);
  }
  throw new HongbaoError('file-failed', `Another Hongbao process will not let go of ${path}.`);
}

/** For a file that is replaced by renaming, and so cannot carry its own lock. */
export function withLockBeside<T>(path: string, task: () => Promise<T>): Promise<T> {
  return withFileLock(join(dirname(path), `.${basename(path)}.lock`), task);
}

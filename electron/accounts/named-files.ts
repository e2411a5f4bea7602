// Writing to a path that the user named. A slip in it must not cost them a key.
import { createReadStream, existsSync, realpathSync } from 'node:fs';
import { lstat, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { HongbaoError } from '#shared/errors';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import type { Address } from '#shared/primitives';
import { fileError, writeDurably } from '../storage/files';
import { recognise } from './import/recognise';

/** Also a damaged key file, which may yet be mended, and a signer's master seed. */
const ENCRYPTED = /"(ciphertext|encseed)"/i;
/** How every stored format begins: a game's secret or the guard key can be inside. */
const STORED = /^\{\s*"version": \d/;

/** What a command is about to write, which may take the place of an older one of its kind. */
type Successor = 'backup' | { keyOf: Address };

function keyIn(content: Buffer): { address?: Address | undefined } | undefined {
  try {
    const source = recognise({ content });
    return source.needs.length > 0 ? source : undefined;
  } catch {
    return ENCRYPTED.test(content.toString('latin1').replaceAll('\0', '')) ? {} : undefined;
  }
}

function preciousIn(head: Buffer, successor?: Successor): string | undefined {
  const text = head.toString('latin1');
  if (text.startsWith('PK\x03\x04')) return successor === 'backup' ? undefined : 'may be a backup';
  const key = keyIn(head);
  if (!key) return STORED.test(text) ? 'is one of Hongbao’s own files' : undefined;
  return typeof successor === 'object' && successor.keyOf === key.address
    ? undefined
    : 'holds a key';
}

/** Goes by content, wherever the file lies and whatever link leads to it. */
export async function assertReplaceable(path: string, successor?: Successor): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return;
  const head = await buffer(createReadStream(path, { end: MAX_KEY_FILE_BYTES - 1 })).catch(
    (error: unknown) => {
      throw fileError('read', path, error);
    },
  );
  const why = preciousIn(head, successor);
  if (!why) return;
  const message = `${path} ${why}, so it was left as it is. Choose another name.`;
  throw new HongbaoError('already-exists', message);
}

const realFolder = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));

/** For an exported key or a backup, which is no use beside the keys that it stands in for. */
export async function assertSafeTarget(
  path: string,
  successor: Successor,
  { keyFolder, overwrite }: { keyFolder: string; overwrite: boolean | undefined },
): Promise<void> {
  if (realFolder(dirname(path)) === realFolder(keyFolder)) {
    throw new HongbaoError('invalid-input', `${path} is in the key folder. Choose another place.`);
  }
  if (!overwrite && existsSync(path)) {
    throw new HongbaoError('already-exists', `${path} already exists. Choose another name.`);
  }
  await assertReplaceable(path, successor);
}

/** A link, a pipe or `/dev/null` is written to, and not replaced. */
export async function writeOutput(path: string, content: string): Promise<void> {
  await assertReplaceable(path);
  const found = await lstat(path).catch(() => undefined);
  if (!found || found.isFile()) return writeDurably(path, content);
  await writeFile(path, content, { mode: 0o600 }).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

import { HongbaoError, toFailure } from '#shared/errors';
import { parseJson } from '../support/json';
import { untilAborted } from '../support/abort';

const SERVICE = 'Hongbao';
/** Time enough to answer the system's own unlock dialog. */
const PATIENCE_MS = 30_000;

type Keytar = typeof import('keytar');

async function withKeytar<T>(use: (keytar: Keytar) => Promise<T>): Promise<T> {
  try {
    const { default: keytar } = await import('keytar');
    return await untilAborted(use(keytar), AbortSignal.timeout(PATIENCE_MS));
  } catch (cause) {
    const [reason = ''] = toFailure(cause).message.split('\n');
    const message = `This computer has no keychain that Hongbao can use (${reason}). A password is never kept in plain text instead.`;
    throw new HongbaoError('unsupported', message, { cause });
  }
}

// The system's keychain: macOS Keychain, Windows Credential Manager, or the Secret Service.

export async function readSecret(name: string): Promise<string | undefined> {
  const stored = await withKeytar((keytar) => keytar.getPassword(SERVICE, name));
  if (stored === null) return undefined;
  const secret = parseJson(stored);
  if (typeof secret === 'string') return secret;
  throw new HongbaoError('damaged', 'A password in the keychain is damaged. Remember it again.');
}

/** As JSON, because keytar refuses an empty password and cuts one short at a NUL. */
export function writeSecret(name: string, secret: string): Promise<void> {
  return withKeytar((keytar) => keytar.setPassword(SERVICE, name, JSON.stringify(secret)));
}

export async function deleteSecret(name: string): Promise<void> {
  await withKeytar((keytar) => keytar.deletePassword(SERVICE, name));
}

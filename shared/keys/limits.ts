import { HongbaoError } from '../errors';

export const MAX_KEY_FILE_BYTES = 256 * 1024;

export function assertKeySized(bytes: number): void {
  if (bytes <= MAX_KEY_FILE_BYTES) return;
  const message = `That is larger than the limit of ${MAX_KEY_FILE_BYTES / 1024} KiB for a key.`;
  throw new HongbaoError('limit-exceeded', message);
}

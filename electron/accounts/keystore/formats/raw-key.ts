import { requirePrivateKey } from '../private-key';
import { plainSource, type Source } from './source';

/** `digits` are hex, without `0x`. */
export function readRawKey(digits: string): Source | undefined {
  if (digits.length !== 64) return undefined;
  return plainSource('raw-key', () => requirePrivateKey(Buffer.from(digits, 'hex')));
}

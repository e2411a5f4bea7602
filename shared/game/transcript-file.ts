import { getBytes } from 'ethers';
import { HongbaoError } from '../errors';
import { decodeText } from '../text';

/** Room for the largest transcript as hex, in UTF-16, wrapped into lines. */
export const MAX_TRANSCRIPT_FILE_BYTES = 1024 * 1024;

function hexIn(file: Uint8Array): string | undefined {
  try {
    const text = decodeText(file).replace(/[\s\u200b]/gu, '');
    return /^["']?(?:0x)?([0-9a-f]*)["']?$/i.exec(text)?.[1];
  } catch {
    return undefined;
  }
}

/**
 * The transcript in a file: its bytes, or their hex however an editor or a mail client left it.
 * Anything else is passed on unchanged, for the verifier to call malformed.
 */
export function transcriptFromFile(file: Uint8Array): Uint8Array {
  const hex = hexIn(file);
  if (hex === '') throw new HongbaoError('damaged', 'The transcript file is empty.');
  return hex === undefined || hex.length % 2 === 1 ? file : getBytes(`0x${hex}`);
}

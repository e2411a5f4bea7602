import { createHash } from 'node:crypto';
import { decodeText } from '#shared/text';
import { readLimited } from '../storage/files';

const MAX_RULES_BYTES = 256 * 1024;

export interface RulesFile {
  source: string;
  /** Of its bytes, as `sha256sum` gives it. */
  sha256: string;
}

/** Read once, so that what runs is what was hashed. */
export async function readRulesFile(path: string): Promise<RulesFile> {
  const bytes = await readLimited(path, MAX_RULES_BYTES);
  return {
    source: decodeText(bytes, path),
    sha256: createHash('sha256').update(bytes).digest('hex'),
  };
}

import type { ImportAnswers, ImportFormat, ImportNeed } from '#shared/keys/import';
import type { Seed } from '#shared/keys/phrase';
import type { Address } from '#shared/primitives';
import type { KeyFile, OpenedKey } from './key-file';

export type Found =
  | { kind: 'key'; key: OpenedKey }
  | { kind: 'seed'; seed: Seed }
  | { kind: 'address'; address: Address }
  | { kind: 'xpub'; xpub: string };

/** Something to import, whose format is known and which is valid as far as can be told unopened. */
export interface Source {
  format: ImportFormat;
  /** None for what can only be watched. */
  needs: ImportNeed[];
  address?: Address | undefined;
  label?: string | undefined;
  warnings?: string[];
  open(answers: ImportAnswers): Promise<Found> | Found;
}

export function encryptedSource(format: ImportFormat, file: KeyFile): Source {
  return {
    format,
    needs: ['password'],
    address: file.address,
    open: async ({ password = '' }) => ({ kind: 'key', key: await file.open(password) }),
  };
}

/** `makeKey` runs once here, to check the key and learn its address, and again to open. */
export function plainSource(format: ImportFormat, makeKey: () => OpenedKey): Source {
  const { address, bytes } = makeKey();
  bytes.fill(0);
  return { format, needs: ['newPassword'], address, open: () => ({ kind: 'key', key: makeKey() }) };
}

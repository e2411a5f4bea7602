import { HongbaoError } from '#shared/errors';
import { GUESSABLE } from '#shared/keys/import';
import { deriveKey } from '../kdf';
import { requirePrivateKey } from '../private-key';
import type { Source } from './source';

export function readQuorum(passphrase: string): Source {
  return {
    format: 'quorum',
    needs: ['userId', 'newPassword'],
    warnings: [GUESSABLE],
    async open({ userId }) {
      if (!userId) throw new HongbaoError('invalid-input', 'A Quorum wallet needs its user id.');
      const seed = Buffer.from(passphrase + userId);
      const bytes = await deriveKey(seed, seed, { name: 'pbkdf2', c: 2000 }, 32);
      return { kind: 'key', key: requirePrivateKey(bytes) };
    },
  };
}

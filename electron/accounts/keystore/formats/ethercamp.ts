import { GUESSABLE } from '#shared/keys/import';
import { requirePrivateKey } from '../private-key';
import { keccak } from './secret-storage';
import { plainSource, type Source } from './source';

export function readEtherCamp(passphrase: string): Source {
  const makeKey = () => requirePrivateKey(keccak(Buffer.from(passphrase)));
  return { ...plainSource('ethercamp', makeKey), warnings: [GUESSABLE] };
}

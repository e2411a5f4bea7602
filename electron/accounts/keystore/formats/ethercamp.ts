import { requirePrivateKey } from '../private-key';
import { keccak } from './secret-storage';
import { GUESSABLE, plainSource, type Source } from './source';

export function readEtherCamp(passphrase: string): Source {
  const makeKey = () => requirePrivateKey(keccak(Buffer.from(passphrase)));
  return { ...plainSource('ethercamp', makeKey), warnings: [GUESSABLE] };
}

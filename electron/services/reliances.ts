import { GuardKeys } from '../game/guard/guard-keys';
import { Reliances } from '../game/reliances';
import { openGameStore } from './games';

export function openReliances(dataFolder: string): Reliances {
  return new Reliances(dataFolder, openGameStore(dataFolder), new GuardKeys(dataFolder));
}

import { Reliances } from '../game/reliances';
import { openGameStore } from './games';

export function openReliances(dataFolder: string): Reliances {
  return new Reliances(dataFolder, openGameStore(dataFolder));
}

import { homedir } from 'node:os';
import { join } from 'node:path';

export function defaultDataFolder(): string {
  const { APPDATA, XDG_DATA_HOME } = process.env;
  switch (process.platform) {
    case 'darwin':
      return join(homedir(), 'Library', 'Application Support', 'Hongbao');
    case 'win32':
      return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Hongbao');
    default:
      return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'hongbao');
  }
}

import { homedir } from 'node:os';
import { join } from 'node:path';
import type { FoundKeyFolder } from '#shared/keys/folders';
import { listFolder } from '../../storage/files';
import { scanKeyFolder } from './folder-scan';

/** geth's default data folders on Linux, macOS and Windows (today's, and the earlier one). */
const GETH_FOLDERS = [
  ['.ethereum'],
  ['Library', 'Ethereum'],
  ['AppData', 'Local', 'Ethereum'],
  ['AppData', 'Roaming', 'Ethereum'],
];

/** The key folders that geth has left in a home folder, those of its test networks included. */
export async function findGethKeyFolders(home = homedir()): Promise<FoundKeyFolder[]> {
  const found: FoundKeyFolder[] = [];
  for (const root of GETH_FOLDERS.map((parts) => join(home, ...parts))) {
    const networks = await listFolder(root).catch(() => []);
    for (const path of ['', ...networks].map((network) => join(root, network, 'keystore'))) {
      const entries = await scanKeyFolder(path).catch(() => []);
      const keyFiles = entries.filter(({ address }) => address).length;
      if (keyFiles > 0) found.push({ path, keyFiles });
    }
  }
  return found;
}

import { readFileSync, writeFileSync } from 'node:fs';
import { pack, unpack } from '#electron/backup/zip';

/** All that a backup shows to someone without its password. */
export const openTextOf = (zip) => [...unpack(readFileSync(zip)).values()].join('\n').toLowerCase();

/** Changes a backup's manifest as anyone could who has the file, with the hashes made good. */
export function rewriteManifest(zip, change) {
  const files = unpack(readFileSync(zip));
  const manifest = JSON.parse(files.get('manifest.json'));
  const changed = JSON.stringify({ ...manifest, ...change(manifest) });
  writeFileSync(zip, pack(files.set('manifest.json', changed)));
}

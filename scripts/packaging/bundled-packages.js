// Which packages the bundler really put into each file of out/.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { projectRoot } from '../setup/shell.js';

const OUT = join(projectRoot, 'out');
export const RECORD_FILE = join(OUT, 'bundled-packages.tsv');

/** @param {string} path */
const withSlashes = (path) => path.replaceAll('\\', '/');

/**
 * The place in node_modules of the package that a file belongs to, such as `a/node_modules/@b/c`.
 * @param {string} file
 */
export function packageOf(file) {
  return /node_modules\/((?:.+\/node_modules\/)?(?:@[^/]+\/)?[^/]+)\//.exec(withSlashes(file))?.[1];
}

/** @returns {import('vite').Plugin} */
export function recordBundledPackages() {
  return {
    name: 'record-bundled-packages',
    writeBundle({ dir = OUT }, bundle) {
      const lines = Object.values(bundle).flatMap((output) => {
        const file = withSlashes(relative(OUT, resolve(dir, output.fileName)));
        const sources = output.type === 'chunk' ? output.moduleIds : output.originalFileNames;
        const places = sources.flatMap((source) => packageOf(source) ?? []);
        return [...new Set(places)].map((place) => `${file}\t${place}\n`);
      });
      writeFileSync(RECORD_FILE, lines.join(''), { flag: 'a' });
    },
  };
}

/** @param {(file: string) => boolean} isShipped Given a path below out/. */
export function bundledPackages(isShipped) {
  return readFileSync(RECORD_FILE, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .flatMap(([file, place]) => (file && place && isShipped(file) ? [place] : []));
}

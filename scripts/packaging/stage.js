// Gathers exactly what is shipped, so that electron-builder never touches node_modules.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import * as z from 'zod';
import { packageFile, projectRoot } from '../setup/shell.js';
import { NOTICES_FILE, thirdPartyNotices } from './notices.js';
import { TREZOR_BUNDLE } from './trezor.js';

/** Listed as dependencies, but only a compiler reads them. */
const COMPILE_TIME_PACKAGES = /(^|\/)(node-addon-api$|@types\/)/;
const COMPILE_TIME_FILES =
  /^(src|include|test|libusb|libusb_config|hidapi|node_modules)$|\.(c|gypi?|bare|md|map|ts)$|musl/;

/** @param {string} file */
const readJson = (file) =>
  /** @type {unknown} */ (JSON.parse(readFileSync(join(projectRoot, file), 'utf8')));

/** What the packaged app's own package.json keeps. */
export function readManifest() {
  const text = z.string();
  const names = { name: text, productName: text, desktopName: text };
  const schema = z.object({
    ...names,
    version: text,
    description: text,
    license: text,
    main: text,
  });
  return schema.parse(readJson('package.json'));
}

/** The native modules and anvil, with what they need. Other systems' are not installed. */
function runtimePackages() {
  const entry = z.object({ dev: z.boolean().optional() });
  const lock = z.object({ packages: z.record(z.string(), entry) });
  return Object.entries(lock.parse(readJson('package-lock.json')).packages)
    .filter(([path, { dev }]) => path !== '' && !dev)
    .map(([path]) => path.replace('node_modules/', ''))
    .filter((place) => !COMPILE_TIME_PACKAGES.test(place) && existsSync(packageFile(place)));
}

/** @param {string} path Inside a package. */
function isNeededToRun(path) {
  const [top, system] = path.split(/[\\/]/);
  if (COMPILE_TIME_FILES.test(path)) return false;
  if (top !== 'prebuilds' || system === undefined) return true;
  // Such as linux-x64, HID_hidraw-linux-x64 and darwin-x64+arm64.
  const words = system.split(/[-+]/);
  return words.includes(process.platform) && words.includes(process.arch);
}

/**
 * @param {string} folder Gets app/, and the notices beside it.
 * @param {{ withTrezor: boolean, runtime: string }} choices
 */
export function stage(folder, { withTrezor, runtime }) {
  const app = join(folder, 'app');

  /** @param {string} root @param {string[]} parts */
  const copyBuild = (root, parts) => {
    for (const part of parts) {
      cpSync(join(projectRoot, 'out', part), join(root, 'out', part), {
        recursive: true,
        filter: (file) => withTrezor || basename(file) !== TREZOR_BUNDLE,
      });
    }
    writeFileSync(join(root, 'package.json'), JSON.stringify(readManifest(), null, 2));
  };
  copyBuild(app, ['main', 'preload', 'renderer']);
  // Node cannot read an archive, so the command line has a copy and the app's own code stays sealed.
  copyBuild(join(app, 'cli'), ['main']);

  const packages = runtimePackages();
  for (const place of packages) {
    const source = packageFile(place);
    cpSync(source, join(app, 'node_modules', place), {
      recursive: true,
      filter: (file) => isNeededToRun(relative(source, file)),
    });
  }
  const notices = thirdPartyNotices({ withTrezor, packages, runtime });
  writeFileSync(join(folder, NOTICES_FILE), notices);
}

// The third-party notices, written at each build from what that build holds.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { SetupError, packageFile, projectRoot, say } from '../setup/shell.js';
import { filesBelow } from '../setup/stamp.js';
import { bundledPackages, packageOf } from './bundled-packages.js';
import { TREZOR_BUNDLE } from './trezor.js';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

/** These let an unchanged library be shipped in an MIT program, with its notice and a source link. */
const ACCEPTED_LICENCES = new Set([
  ...['0BSD', 'Apache-2.0', 'BlueOak-1.0.0', 'BSD-2-Clause', 'BSD-3-Clause', 'CC0-1.0', 'ISC'],
  ...['MIT', 'MPL-2.0', 'OFL-1.1', 'Unlicense', 'Zlib'],
]);
/** What the licence file says, for packages whose manifest does not. */
const UNNAMED_LICENCES = new Map([['solidity-rlp', 'Apache-2.0']]);
const LICENCE_FILE = /^(licen[cs]e|copying|notice)([-_.].*)?(?<!\.([cm]?[jt]s|map|json))$/i;
const RULE = '='.repeat(80);

/** @param {string} key */
const textOrField = (key) =>
  z
    .union([z.string(), z.object({ [key]: z.string() }).transform((fields) => fields[key])])
    .optional()
    .catch(undefined);

const manifestSchema = z.object({
  name: z.string(),
  version: z.string(),
  license: textOrField('type'),
  author: textOrField('name'),
  repository: textOrField('url'),
});

/**
 * Subfolders count, since that is where libusb, hidapi and libsecp256k1 keep theirs.
 * @param {string} root
 * @returns {string[]}
 */
function licenceFiles(root, folder = '') {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}${entry.name}`;
    if (!entry.isDirectory()) return LICENCE_FILE.test(entry.name) ? [path] : [];
    return entry.name === 'node_modules' ? [] : licenceFiles(root, `${path}/`);
  });
}

/** @param {string} root @param {string} file */
const readText = (root, file) =>
  readFileSync(join(root, file), 'utf8').replaceAll('\r\n', '\n').trim();

/** @param {string} root */
function licenceTexts(root) {
  const files = licenceFiles(root).sort();
  if (files.length > 0) return files.map((file) => `--- ${file}\n\n${readText(root, file)}`);
  const readme = existsSync(join(root, 'README.md')) ? readText(root, 'README.md') : '';
  return [/^(#+ )?licen[cs]e$[^]+/im.exec(readme)?.[0] ?? 'Its package holds no licence file.'];
}

/** @param {string} place */
function readPackage(place) {
  const root = packageFile(place);
  const manifest = manifestSchema.parse(JSON.parse(readText(root, 'package.json')));
  const license = UNNAMED_LICENCES.get(manifest.name) ?? manifest.license;
  return { ...manifest, license, texts: licenceTexts(root) };
}

/** @typedef {ReturnType<typeof readPackage>} Package */

/** The libraries compiled into the contracts' code, which the app carries in order to deploy it. */
function solidityPackages() {
  return filesBelow('contracts')
    .filter((file) => file.endsWith('.sol'))
    .flatMap((file) => readFileSync(join(projectRoot, file), 'utf8').match(/^import[^;]+/gm) ?? [])
    .flatMap((line) => packageOf(`node_modules/${/"([^.].*)"/.exec(line)?.[1] ?? ''}`) ?? []);
}

/** @param {string} expression In SPDX's notation. */
export function isAccepted(expression) {
  /** @param {string} term */
  const accepted = (term) => ACCEPTED_LICENCES.has(term.replace(/[()]/g, ''));
  return expression.includes(' AND ')
    ? expression.split(/ AND | OR /).every(accepted)
    : expression.split(' OR ').some(accepted);
}

/** @param {Package[]} libraries */
function doubtfulAmong(libraries) {
  const doubtful = libraries.filter(({ license = '' }) => !isAccepted(license));
  return doubtful
    .map(({ name, license = 'no licence named' }) => `${name} (${license})`)
    .join(', ');
}

/** @param {Package} library */
function section({ name, version, license, author, repository, texts }) {
  const facts = Object.entries({ Licence: license, Author: author, Source: repository });
  const heading = facts.flatMap(([label, value]) => (value ? [`${label}: ${value}`] : []));
  return [[RULE, `${name} ${version}`, ...heading].join('\n'), ...texts].join('\n\n');
}

/** @param {string} runtime */
function electronSection(runtime) {
  const file = existsSync(join(runtime, 'LICENSE')) ? 'LICENSE' : 'LICENSE.electron.txt';
  const parts = 'Chromium, Node.js and its other parts: see LICENSES.chromium.html';
  return `${RULE}\nElectron\n${parts}\n\n${readText(runtime, file)}`;
}

/**
 * Refuses a library whose licence is not known to allow shipping it.
 * @param {object} build
 * @param {boolean} build.withTrezor
 * @param {string[]} [build.packages] Those shipped beside the bundles.
 * @param {string} [build.runtime] The folder of the Electron that is shipped.
 */
export function thirdPartyNotices({ withTrezor, packages = [], runtime }) {
  /** @param {string} file */
  const isTrezor = (file) => file === `main/${TREZOR_BUNDLE}`;
  const places = [
    ...bundledPackages((file) => !isTrezor(file)),
    ...solidityPackages(),
    ...packages,
  ];
  const libraries = [...new Set(places)].map(readPackage);
  const doubtful = doubtfulAmong(libraries);
  if (doubtful) {
    throw new SetupError(
      `These may not be fit to ship: ${doubtful}. Read their licences, then remove them or extend scripts/packaging/notices.js.`,
    );
  }
  const trezors = withTrezor ? bundledPackages(isTrezor).map(readPackage) : [];
  if (withTrezor) say(`Shipping on your word that these are settled: ${doubtfulAmong(trezors)}`);

  const sections = [...new Set([...libraries, ...trezors].map(section))].sort();
  const introduction = 'Hongbao includes the work below, each part under its own licence.';
  return `${[introduction, ...(runtime ? [electronSection(runtime)] : []), ...sections].join('\n\n')}\n`;
}

// Drives electron-builder: first the unpacked app, then each target from that same checked folder.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Packager, Platform, build } from 'electron-builder';
import { SetupError, projectRoot } from '../setup/shell.js';
import { buildDeb, obstacleToDeb } from './deb.js';
import { checkFuses } from './fuses.js';
import { removeDefaultApp } from './runtime.js';

const SYSTEMS = /** @type {const} */ ({ linux: 'Linux', mac: 'macOS', win: 'Windows' });
const DOWNLOAD_FAILURE = /ENOTFOUND|EAI_AGAIN|ECONNRE|ENETUNREACH|ETIMEDOUT|fetch failed/;

/** @typedef {import('electron-builder').Configuration} Configuration */
/** @typedef {{ settings: Configuration, isTest: boolean }} Job */

/** electron-builder.yml, checked against its schema. */
export async function readSettings() {
  const packager = new Packager({ projectDir: projectRoot });
  await packager.validateConfig();
  return packager.config;
}

/**
 * Each target, with the reason if it belongs to another system.
 * @param {Configuration} settings
 */
export function listTargets(settings) {
  return /** @type {const} */ (['linux', 'mac', 'win']).flatMap((key) => {
    const isHere = key === Platform.current().buildConfigurationKey;
    const obstacle = isHere ? undefined : `it is built on ${SYSTEMS[key]}`;
    const names = [settings[key]?.target].flat().filter((name) => typeof name === 'string');
    return names.map((name) => ({ name, obstacle }));
  });
}

/**
 * @param {string} target
 * @param {{ config: Configuration, prepackaged?: string }} options
 */
function runBuilder(target, options) {
  const targets = Platform.current().createTarget(target);
  return build({ projectDir: projectRoot, targets, publish: 'never', ...options });
}

/**
 * Gives the app's folder, or its bundle on macOS.
 * @param {string} runtime
 * @param {Job} job
 */
export async function buildUnpacked(runtime, { settings }) {
  let [unpacked, executable] = ['', ''];
  await runBuilder('dir', {
    config: {
      electronDist: runtime,
      // False tells it that node_modules is staged already: nothing to install, rebuild or collect.
      beforeBuild: () => false,
      afterExtract: ({ appOutDir }) => removeDefaultApp(appOutDir),
      afterPack: ({ appOutDir, packager: { appInfo } }) => {
        const suffix = process.platform === 'darwin' ? '.app' : '.exe';
        const linuxName = process.platform === 'linux' && settings.linux?.executableName;
        executable = join(appOutDir, linuxName || `${appInfo.productFilename}${suffix}`);
        unpacked = process.platform === 'darwin' ? executable : appOutDir;
      },
    },
  });
  if (!settings.electronFuses) throw new SetupError('electron-builder.yml decides no fuses.');
  await checkFuses(executable, settings.electronFuses);
  return unpacked;
}

/** Spares a download from GitHub. */
function preferInstalled7zip() {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, '7za'));
  const installed = candidates.find((path) => existsSync(path));
  if (installed) process.env.ELECTRON_BUILDER_7ZIP_PATH ??= installed;
}

/**
 * @param {string} name
 * @param {string} unpacked
 * @param {Job} job
 * @returns {Promise<{ files: string[] } | { obstacle: string }>}
 */
export async function buildTarget(name, unpacked, { settings, isTest }) {
  if (name === 'deb') {
    const obstacle = obstacleToDeb();
    if (obstacle) return { obstacle };
    return { files: [buildDeb(unpacked, { settings: settings.deb ?? {}, isTest })] };
  }

  preferInstalled7zip();
  if (isTest) process.env.ELECTRON_BUILDER_COMPRESSION_LEVEL ??= '1';
  const artifactName = `\${name}-\${version}${isTest ? '-test' : ''}-\${os}-\${arch}.\${ext}`;
  try {
    return { files: await runBuilder(name, { prepackaged: unpacked, config: { artifactName } }) };
  } catch (error) {
    const cause = error instanceof Error && DOWNLOAD_FAILURE.exec(error.message)?.[0];
    if (!cause) throw error;
    return { obstacle: `its tools could not be fetched from GitHub (${cause})` };
  }
}

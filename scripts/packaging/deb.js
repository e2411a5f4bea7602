// Made with Debian's own dpkg-deb. electron-builder would download fpm, and insist on a homepage.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { projectRoot, run, succeeds } from '../setup/shell.js';
import { NOTICES_FILE } from './notices.js';
import { readManifest } from './stage.js';

const HOME = 'opt/Hongbao';
const PROGRAM = 'hongbao-desktop';

/** @param {string} key */
function gitSetting(key) {
  const { status, stdout } = spawnSync('git', ['config', key], { cwd: projectRoot });
  return status === 0 ? stdout.toString().trim() : '';
}

/** Whoever builds the package maintains it. The variables are those of Debian's own tools. */
function maintainer() {
  const name = process.env.DEBFULLNAME || gitSetting('user.name');
  const email = process.env.DEBEMAIL || gitSetting('user.email');
  return name && email ? `${name} <${email}>` : undefined;
}

export function obstacleToDeb() {
  if (!succeeds('dpkg-deb', ['--version'])) return 'dpkg-deb is not installed';
  return maintainer() ? undefined : 'it needs a maintainer: set DEBFULLNAME and DEBEMAIL';
}

/** @param {string} root @param {string} unpacked */
function layOut(root, unpacked) {
  /** @param {string} from @param {string} to */
  const copy = (from, to) => fs.cpSync(from, join(root, to), { recursive: true });
  /** @param {string} target @param {string} path */
  const link = (target, path) => {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.symlinkSync(`/${HOME}/${target}`, join(root, path));
  };
  const resources = join(projectRoot, 'resources');

  copy(unpacked, HOME);
  link(PROGRAM, `usr/bin/${PROGRAM}`);
  link('resources/bin/hongbao', 'usr/bin/hongbao');
  link(`resources/${NOTICES_FILE}`, `usr/share/doc/hongbao/${NOTICES_FILE}`);
  copy(join(projectRoot, 'LICENSE'), 'usr/share/doc/hongbao/copyright');
  copy(join(resources, 'udev'), 'usr/lib/udev/rules.d');
  copy(join(resources, `linux/${PROGRAM}.desktop`), `usr/share/applications/${PROGRAM}.desktop`);
  for (const icon of fs.readdirSync(join(resources, 'icons/png'))) {
    const folder = `usr/share/icons/hicolor/${icon.replace('.png', '')}/apps`;
    copy(join(resources, 'icons/png', icon), `${folder}/${PROGRAM}.png`);
  }
  copy(join(resources, 'linux/postinst'), 'DEBIAN/postinst');

  // Whatever the builder's umask, every user may read these and only root may write them.
  run('chmod', ['-R', 'u=rwX,go=rX', root]);
  // Chromium's sandbox needs this where user namespaces are restricted, as on Ubuntu 24.04.
  fs.chmodSync(join(root, HOME, 'chrome-sandbox'), 0o4755);
}

/** @param {string} root */
function sizeInKiB(root) {
  const files = fs.readdirSync(root, { recursive: true, encoding: 'utf8' });
  return files.reduce(
    (sum, file) => sum + Math.ceil(fs.lstatSync(join(root, file)).size / 1024),
    0,
  );
}

/**
 * @param {string} unpacked The app, as electron-builder laid it out.
 * @param {{ settings: import('electron-builder').DebOptions, isTest: boolean }} options
 */
export function buildDeb(unpacked, { settings, isTest }) {
  const { name, version, description } = readManifest();
  const control = {
    Package: name,
    // A tilde sorts first, so the release replaces its test builds and its pre-releases.
    Version: `${version.replace('-', '~')}${isTest ? '~test' : ''}`,
    Architecture: process.arch === 'x64' ? 'amd64' : process.arch,
    Maintainer: maintainer(),
    Section: settings.packageCategory,
    Priority: 'optional',
    Depends: settings.depends?.join(', '),
    Recommends: settings.recommends?.join(', '),
    Description: `${description}\n It holds the app, the hongbao command, and udev rules for hardware wallets.`,
  };
  const file = join(dirname(unpacked), `${name}_${control.Version}_${control.Architecture}.deb`);
  const root = fs.mkdtempSync(`${unpacked}-deb-`);
  try {
    layOut(root, unpacked);
    const fields = Object.entries({ ...control, 'Installed-Size': sizeInKiB(root) });
    const lines = fields.flatMap(([field, value]) => (value ? [`${field}: ${value}\n`] : []));
    fs.writeFileSync(join(root, 'DEBIAN/control'), lines.join(''));
    const compression = isTest ? '-Znone' : '-Zxz';
    run('dpkg-deb', ['--root-owner-group', compression, '--build', root, file], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
  return file;
}

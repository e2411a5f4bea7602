import { spawnSync } from 'node:child_process';
import { SetupError, run, say, succeeds } from './shell.js';

/** Each library that Electron loads, with the Debian package that brings it. */
const LIBRARIES = {
  'libgtk-3.so.0': 'libgtk-3-0',
  'libnss3.so': 'libnss3',
  'libasound.so.2': 'libasound2',
  'libgbm.so.1': 'libgbm1',
  'libXss.so.1': 'libxss1',
  'libXtst.so.6': 'libxtst6',
  'libnotify.so.4': 'libnotify4',
  'libusb-1.0.so.0': 'libusb-1.0-0',
  'libudev.so.1': 'libudev1',
};

export function hasDisplay() {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** @param {string} command */
function isOnPath(command) {
  return succeeds('sh', ['-c', 'command -v "$1"', 'sh', command]);
}

function missingLibraries() {
  const cache = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  // Without a linker cache (NixOS, say) there is no telling; the loader will name what it lacks.
  if (cache.status !== 0) return [];
  return Object.entries(LIBRARIES).filter(([library]) => !cache.stdout.includes(library));
}

/**
 * Ubuntu 24.04 and Debian 13 renamed some packages for 64-bit time.
 * @param {string} name
 */
function debianName(name) {
  return succeeds('apt-cache', ['show', `${name}t64`]) ? `${name}t64` : name;
}

/**
 * Installs what Electron needs when root on Debian, and otherwise gives the command that does.
 * @param {{ commands?: Record<string, string> }} [also] Programs wanted too, with their packages.
 */
export function ensureSystemLibraries({ commands = {} } = {}) {
  if (process.platform !== 'linux') return;
  const missing = [
    ...missingLibraries(),
    ...Object.entries(commands).filter(([command]) => !isOnPath(command)),
  ];
  if (missing.length === 0) return;

  const names = missing.map(([name]) => name).join(', ');
  if (!isOnPath('apt-get')) {
    throw new SetupError(`Missing: ${names}. Install them with your system's package manager.`);
  }
  const packages = () => [...missing.map(([, name]) => debianName(name)), 'fonts-dejavu-core'];
  if (process.getuid?.() !== 0) {
    const command = `sudo apt-get install -y ${packages().join(' ')}`;
    throw new SetupError(`Missing: ${names}. Run this, then try again:\n\n  ${command}\n`);
  }

  say(`Installing system packages for ${names}`);
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages()], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

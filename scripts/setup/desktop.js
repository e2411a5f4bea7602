import { ensureElectron } from './electron-runtime.js';
import { run, succeeds } from './shell.js';
import { ensureSystemLibraries, hasDisplay } from './system-libraries.js';

/**
 * Programs that only tests run. A user's machine is not made to install them: with no keyring, the
 * keychain test shows as skipped.
 */
export function prepareTestTools() {
  if (process.getuid?.() !== 0 || !succeeds('apt-get', ['--version'])) return;
  const commands = {
    openssl: 'openssl',
    ps: 'procps',
    // For the homes and routers of the heavy tests.
    ip: 'iproute2',
    nft: 'nftables',
    'dbus-daemon': 'dbus',
    'gnome-keyring-daemon': 'gnome-keyring',
    // It brings libsecret, which keytar loads.
    'secret-tool': 'libsecret-tools',
  };
  ensureSystemLibraries({ commands });
}

/** Sets up Electron and a screen, and returns a function that runs Node scripts with both. */
export async function prepareDesktop() {
  const virtualScreen = hasDisplay() ? {} : { commands: { 'xvfb-run': 'xvfb', xauth: 'xauth' } };
  ensureSystemLibraries(virtualScreen);
  const env = { ...process.env, HONGBAO_ELECTRON: await ensureElectron() };

  /** @param {string[]} args */
  return (args) => {
    const xvfb = ['--auto-servernum', '--server-args=-screen 0 1600x1200x24'];
    if (hasDisplay()) run(process.execPath, args, { env });
    else run('xvfb-run', [...xvfb, process.execPath, ...args], { env });
  };
}

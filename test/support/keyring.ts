import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const noKeyring =
  process.platform !== 'linux' ||
  ['dbus-daemon', 'gnome-keyring-daemon'].some(
    (program) => spawnSync(program, ['--version']).error,
  );

/** An environment whose session bus and home are in `folder`, so that no real keychain is in reach. */
export function privateSession(folder) {
  const home = join(folder, 'home');
  mkdirSync(home, { recursive: true, mode: 0o700 });
  return {
    ...{ HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, XDG_RUNTIME_DIR: home },
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(home, 'bus')}`,
  };
}

/** A real gnome-keyring, unlocked, on that session's bus. Gives the function that ends both. */
export async function startKeyring(session) {
  const env = { PATH: process.env.PATH, ...session };
  // It names no services, so the bus starts nothing by itself.
  const config = join(session.HOME, 'bus.conf');
  const policy =
    '<policy context="default"><allow own="*"/><allow user="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>';
  writeFileSync(
    config,
    `<busconfig><listen>${session.DBUS_SESSION_BUS_ADDRESS}</listen>${policy}</busconfig>`,
  );
  const bus = spawn('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(bus.stdout, 'data');

  const keyring = spawn(
    'gnome-keyring-daemon',
    ['--foreground', '--unlock', '--components=secrets'],
    { env, stdio: ['pipe', 'ignore', 'ignore'] },
  );
  keyring.stdin.end('a login password');
  const question = [
    '--print-reply',
    '--dest=org.freedesktop.secrets',
    '/org/freedesktop/secrets',
    'org.freedesktop.Secret.Service.ReadAlias',
    'string:default',
  ];
  const isReady = () =>
    spawnSync('dbus-send', question, { env, encoding: 'utf8' }).stdout.includes('collection/login');
  const stop = () =>
    Promise.all([keyring, bus].map((child) => child.kill() && once(child, 'exit')));
  return { isReady, stop };
}

import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { HongbaoError } from '#shared/errors';
import { parseBootstrap } from '../link/bootstrap';
import { defaultDataFolder } from '../storage/data-folder';

/** Anything older can only be the fallback: an outdated build, repackaged by a third party. */
const OLDEST_OFFICIAL_ELECTRON = 45;

export interface LaunchOptions {
  dataFolder: string;
  keyFolder: string | undefined;
  lightKdf: boolean;
  ledgerTcp: string | undefined;
  trezorUdp: string | undefined;
  bootstrap: string[] | undefined;
  onFallbackRuntime: boolean;
}

export function inviteIn(argv: string[]): string | undefined {
  return argv.find((argument) => /^hongbao:/i.test(argument));
}

export function readLaunchOptions(argv: string[], electronVersion: string): LaunchOptions {
  const text = { type: 'string' } as const;
  const options = { datadir: text, keystore: text, 'ledger-tcp': text, 'trezor-udp': text };
  // What follows a link came from a web page, and on Windows it can be made to look like flags.
  const link = argv.indexOf(inviteIn(argv) ?? '');
  // Not strict, because Chromium's own switches come on the same line.
  const { values } = parseArgs({
    args: link < 0 ? argv : argv.slice(0, link),
    options: { ...options, bootstrap: { ...text, multiple: true } },
    strict: false,
  });
  const flag = (name: keyof typeof options) => {
    const value = values[name];
    if (typeof value === 'boolean')
      throw new HongbaoError('invalid-input', `--${name} needs a value.`);
    return value;
  };

  const onFallbackRuntime = parseInt(electronVersion) < OLDEST_OFFICIAL_ELECTRON;
  const realFolder = resolve(defaultDataFolder());
  const dataFolder = resolve(
    flag('datadir') ?? (onFallbackRuntime ? `${realFolder}-play` : realFolder),
  );
  const keyFolder = flag('keystore');
  if (onFallbackRuntime && (dataFolder === realFolder || keyFolder !== undefined)) {
    const message =
      'The fallback Electron is for play money, so it does not open your real data or keys.';
    throw new HongbaoError('forbidden', message);
  }
  return {
    dataFolder,
    keyFolder,
    onFallbackRuntime,
    lightKdf: values.lightkdf === true,
    ledgerTcp: flag('ledger-tcp'),
    trezorUdp: flag('trezor-udp'),
    bootstrap: values.bootstrap?.flatMap((nodes) => parseBootstrap(String(nodes))),
  };
}

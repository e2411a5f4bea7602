// Reads the stored files directly: listing needs no cipher, no curve and no device library.
import type { Account } from '#shared/account';
import { accountUrl } from '#shared/devices';
import { HongbaoError, toFailure } from '#shared/errors';
import { HardwarePins } from '../../accounts/hardware-pins';
import { KeyFolderChoice } from '../../accounts/keystore/folder-choice';
import { keyFileUrl, scanKeyFolder } from '../../accounts/keystore/folder-scan';
import { Labels } from '../../accounts/labels';
import { watchListFile, watchedAccount } from '../../accounts/watch-only/watch-list';
import { BackupTimes } from '../../backup/backup-times';
import type { CommandContext } from '../context';
import { gethAddress } from './wording';

interface Row extends Account {
  kind: 'keystore' | 'ledger' | 'trezor' | 'watch-only';
  label?: string | undefined;
  /** For key files only. */
  backedUp?: boolean;
}

async function readRows({ dataFolder, flags, terminal }: CommandContext): Promise<Row[]> {
  // A damaged side file must not hide anyone's keys.
  const orWarn = <T>(reading: Promise<T>) =>
    reading.catch((error: unknown) => {
      terminal.say(toFailure(error).message);
      return undefined;
    });
  const [files, labels, pins = [], watching, backups] = await Promise.all([
    new KeyFolderChoice(dataFolder).resolve(flags.keystore).then(scanKeyFolder),
    orWarn(new Labels(dataFolder).all()),
    orWarn(new HardwarePins(dataFolder).all()),
    orWarn(watchListFile(dataFolder).read()),
    orWarn(new BackupTimes(dataFolder).byFingerprint()),
  ]);

  const rows = files.flatMap(({ address, path, fingerprint }): Row[] => {
    const backedUp = backups?.has(fingerprint) ?? false;
    return address ? [{ address, url: keyFileUrl(path), kind: 'keystore', backedUp }] : [];
  });
  for (const { vendor, address, path } of pins) {
    rows.push({ address, url: accountUrl({ vendor, address }), kind: vendor, path });
  }
  const held = new Set(rows.map(({ address }) => address));
  for (const watched of watching?.watched ?? []) {
    if (!held.has(watched.address)) rows.push({ ...watchedAccount(watched), kind: 'watch-only' });
  }
  return rows.map((row) => ({ ...row, label: labels?.[row.address] }));
}

/** All accounts, or those whose address or name contains `text`. */
export async function list(context: CommandContext, text?: string): Promise<void> {
  const wanted = text?.trim().toLowerCase() ?? '';
  const found = [...(await readRows(context)).entries()].filter(([, { address, label = '' }]) =>
    [address, label].some((field) => field.toLowerCase().includes(wanted)),
  );
  if (text !== undefined && found.length === 0) {
    throw new HongbaoError('unknown-account', 'No address or name here contains that.');
  }
  const lines = found.map(([index, { address, url, label }]) => {
    return `Account #${index}: ${gethAddress(address)} ${url}${label ? ` (${label})` : ''}`;
  });
  const rows = found.map(([, row]) => row);
  context.terminal.result(rows, lines);

  const atRisk = rows.filter(({ backedUp }) => backedUp === false).length;
  if (atRisk > 0 && !context.flags.json) {
    context.terminal.say(`Not backed up: ${atRisk}. Run: hongbao backup create FILE`);
  }
}

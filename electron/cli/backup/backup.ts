import { HongbaoError, hasCode } from '#shared/errors';
import type { BackupSummary, CheckedKey, RestoredKey } from '#shared/keys/backup';
import { createBackupService } from '../../services/backup';
import { openKeys } from '../account/session';
import type { CommandContext } from '../context';

const BACKUP_PASSWORD = 'Password of the backup: ';
const OUTCOMES = {
  decrypted: 'decrypted',
  'not-decrypted': 'NOT decrypted: intact, but no password given opens it',
  added: 'added',
  kept: 'already here',
  differs: 'here under another password; --keep-both adds the copy from the backup',
};

async function openBackups(context: CommandContext) {
  const { dataFolder } = context;
  return createBackupService({ dataFolder, keys: await openKeys(context) });
}

const nameOf = ({ kind, address }: Omit<CheckedKey, 'outcome'>) =>
  kind === 'key' ? address : `the phrase of ${address}`;
const outcomeLine = (key: CheckedKey | RestoredKey) => `${nameOf(key)}: ${OUTCOMES[key.outcome]}`;

function contentsLine({ keys, phrases, sections }: BackupSummary): string {
  const counts = Object.entries({ 'key files': keys, 'recovery phrases': phrases });
  const parts = counts.map(([name, count]) => `${name} (${count})`);
  return `It holds: ${[...parts, ...Object.keys(sections)].join(', ')}.`;
}

export async function create(context: CommandContext, file: string, flags: { overwrite?: true }) {
  const backups = await openBackups(context);
  const password = await context.passwords.first(
    'Please give a password for the backup. Key files and phrases keep their own.',
  );
  const summary = await backups.create(file, password, flags);
  context.terminal.say(...summary.warnings);
  context.terminal.result(summary, [`Wrote and read back ${summary.path}`, contentsLine(summary)]);
}

export async function check(context: CommandContext, file: string, flags: { all?: true }) {
  const { passwords, terminal, signal } = context;
  const backups = await openBackups(context);
  // Damage is reported before a password is asked for.
  if (passwords.canRetry) await backups.inspect(file);
  const report = await backups.check(file, await passwords.all(BACKUP_PASSWORD), {
    signal,
    askPassword: async (key) => {
      if (!passwords.canRetry) return undefined;
      const question = `Password of ${nameOf(key)} (Enter skips it): `;
      return (await terminal.ask(question, { hidden: true })) || undefined;
    },
  });

  const { checked } = report;
  const opened = checked.filter(({ outcome }) => outcome === 'decrypted').length;
  const tally = `Decrypted ${opened} of ${checked.length} keys and phrases`;
  terminal.say(...report.warnings);
  terminal.result(report, [contentsLine(report), ...checked.map(outcomeLine), `${tally}.`]);
  if (opened < checked.length && (flags.all || opened === 0)) {
    const message = `${tally}: wrong password for the rest. Give each password on a line of its own.`;
    throw new HongbaoError('wrong-password', message);
  }
}

export async function restore(
  context: CommandContext,
  file: string,
  { keepBoth, skipSecrets }: { keepBoth?: true; skipSecrets?: true },
) {
  const { passwords, terminal, signal } = context;
  const backups = await openBackups(context);
  if (passwords.canRetry) await backups.inspect(file);
  const given = skipSecrets ? [] : await passwords.all(BACKUP_PASSWORD);
  const report = await backups
    .restore(file, given, { keepBoth, signal })
    .catch((error: unknown) => {
      if (!hasCode(error, 'wrong-password')) throw error;
      throw new HongbaoError(
        error.code,
        `${error.message} --skip-secrets restores keys without it.`,
      );
    });
  const sections = Object.entries(report.sections).map(
    ([name, { added, kept }]) => `${name}: ${added} added, ${kept} already here`,
  );
  terminal.say(...report.warnings);
  terminal.result(report, [...report.restored.map(outcomeLine), ...sections]);
}

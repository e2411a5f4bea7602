import { HongbaoError } from '#shared/errors';
import type { ImportAnswers, ImportInput, ImportResult } from '#shared/keys/import';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import { readLimited } from '../../storage/files';
import type { CommandContext } from '../context';
import { openKeys, readPassphrase } from './session';
import { LOCKED_WITH_PASSWORD, gethAddress } from './wording';

interface Flags extends Pick<ImportAnswers, 'label' | 'path' | 'userId' | 'keepBoth'> {
  format?: ImportInput['format'];
  /** A file. */
  passphrase?: string;
}

async function readContent({ terminal }: CommandContext, file: string) {
  if (file !== '-') return readLimited(file, MAX_KEY_FILE_BYTES);
  return (await terminal.ask('Key or recovery phrase: ', { hidden: true })) ?? '';
}

export async function importFile(context: CommandContext, file: string, flags: Flags) {
  const { passwords } = context;
  const { format, label, path, userId, keepBoth } = flags;
  const input = { content: await readContent(context, file), format };
  const { importer } = await openKeys(context);
  const { needs } = await importer.inspect(input);
  const passphrase = await readPassphrase(context, flags.passphrase);
  const finish = (password?: string, newPassword?: string) =>
    importer.import(input, { password, newPassword, passphrase, label, path, userId, keepBoth });

  let result: ImportResult;
  if (needs.includes('password')) {
    const newPassword = await passwords.replacement();
    result = await passwords.opening('the file', (password) => finish(password, newPassword));
  } else if (needs.includes('newPassword')) {
    result = await finish(undefined, await passwords.fresh(LOCKED_WITH_PASSWORD));
  } else {
    result = await finish();
  }
  report(context, result);
}

export async function watch(context: CommandContext, content: string, flags: { label?: string }) {
  const { importer } = await openKeys(context);
  if (!(await importer.inspect({ content })).watchOnly) {
    const message =
      'That is a secret, and is now in your shell history. Import secrets from a file.';
    throw new HongbaoError('invalid-input', message);
  }
  report(context, await importer.import({ content }, flags));
}

function report({ terminal }: CommandContext, { account, ...result }: ImportResult): void {
  const { added, phrase, warnings } = result;
  terminal.say(...warnings);
  if (!added) terminal.say(`Account already exists, and was left as it is: ${account.url}`);
  if (phrase) {
    terminal.say(
      `To find its other accounts: hongbao account discover ${phrase.address} --rpc URL`,
    );
  }
  terminal.result({ ...account, ...result }, [`Address: ${gethAddress(account.address)}`]);
}

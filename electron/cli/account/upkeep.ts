import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { parseLabel } from '../../accounts/import/importer';
import { findGethKeyFolders } from '../../accounts/keystore/geth-folders';
import { addressIn, requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { keyFileNamed, openKeys } from './session';
import { GIVE_NEW_PASSWORD, gethAddress } from './wording';

export async function update(context: CommandContext, accounts: string[]): Promise<void> {
  const { passwords, terminal } = context;
  const keys = await openKeys(context);
  const wallets = await Promise.all(accounts.map((text) => keyFileNamed(keys, text)));
  const phrases = await keys.phrases.list().catch(() => []);
  for (const wallet of wallets) {
    const { address } = wallet.account;
    await passwords.opening(`account ${address}`, async (password) => {
      // Tried first, so that nobody types a new password twice for nothing.
      if (passwords.canRetry) await wallet.withKey(password, () => undefined);
      const newPassword = await passwords.fresh(GIVE_NEW_PASSWORD);
      await keys.keystore.changePassword(wallet.account, password, newPassword);
    });
    terminal.say(`Updated ${address}. Backups made before now still have the old password.`);
    if (phrases.some(({ pins }) => pins.some((pin) => pin.address === address))) {
      terminal.say(`Its phrase keeps its own password: hongbao account phrase update ${address}`);
    }
  }
  const updated = wallets.map(({ account }) => account);
  const lines = updated.map(({ address }) => `Address: ${gethAddress(address)}`);
  terminal.result(updated.length === 1 ? updated[0] : updated, lines);
}

/** Of each key that a live stake or bond may need, or `only` of one. */
async function warnOfKeysInUse({ dataFolder, terminal }: CommandContext, only?: Address) {
  const { openReliances } = await import('../../services/reliances');
  for (const { address, warning } of await openReliances(dataFolder).keysInUse())
    if (only === undefined || address === only) terminal.say(`! ${warning}`);
}

export async function remove(context: CommandContext, which: string): Promise<void> {
  const keys = await openKeys(context);
  const { account } = await keyFileNamed(keys, which);
  await warnOfKeysInUse(context, account.address);
  const deleted = await context.passwords.opening(`account ${account.address}`, (password) =>
    keys.deletedKeys.delete(account, password),
  );
  context.terminal.result(deleted, [
    `Moved the key file to ${deleted.path}`,
    `To undo: hongbao account recover ${account.address}`,
  ]);
}

export async function listDeleted(context: CommandContext): Promise<void> {
  const deleted = await (await openKeys(context)).deletedKeys.list();
  const lines = deleted.map(({ address, name }) => `${address} ${name}`);
  context.terminal.result(deleted, lines);
}

export async function recover(context: CommandContext, which: string): Promise<void> {
  const { deletedKeys } = await openKeys(context);
  const address = addressIn(which);
  const latest = (await deletedKeys.list()).findLast((deleted) => deleted.address === address);
  const account = await deletedKeys.recover(latest?.name ?? which);
  context.terminal.result(account, [`Address: ${gethAddress(account.address)}`]);
}

export async function unwatch(context: CommandContext, text: string): Promise<void> {
  const address = requireAddress(text);
  await (await openKeys(context)).watchOnly.remove(address);
  context.terminal.result({ address }, [`No longer watching ${address}`]);
}

export async function label(context: CommandContext, text: string, name: string): Promise<void> {
  const named = { address: requireAddress(text), label: parseLabel(name) };
  await (await openKeys(context)).labels.set(named.address, named.label);
  context.terminal.result(named, [`${named.address}: ${named.label || '(no name)'}`]);
}

export async function folder(
  context: CommandContext,
  chosen: string | undefined,
  { standard = false }: { standard?: boolean },
): Promise<void> {
  if (chosen !== undefined && standard) {
    throw new HongbaoError('invalid-input', 'Give a folder or --standard, not both.');
  }
  const { keystore, importer } = await openKeys(context);
  const isChoosing = chosen !== undefined || standard;
  if (isChoosing) {
    await warnOfKeysInUse(context);
    await keystore.useFolder(chosen);
  }
  const found = isChoosing ? [] : await findGethKeyFolders();
  const others = found.filter(({ path }) => path !== keystore.folder);
  const toImport = await importer.offers();
  context.terminal.result({ folder: keystore.folder, found: others, toImport }, [
    `Key folder: ${keystore.folder}`,
    ...others.map(({ path, keyFiles }) => `geth has ${keyFiles} in: ${path}`),
    ...toImport.map((path) => `Not listed until it is imported, as it names no address: ${path}`),
  ]);
}

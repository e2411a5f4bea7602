import { resolve } from 'node:path';
import { HongbaoError } from '#shared/errors';
import type { PhraseSummary } from '#shared/keys/phrase';
import type { KeyFileWallet } from '../../accounts/keystore/key-file-wallet';
import { createKeyServices, type KeyServices } from '../../services/keys';
import { addressIn } from '../addresses';
import type { CommandContext } from '../context';
import { Passwords } from '../passwords';

/** The key services, running until the command ends. */
export async function openKeys(context: CommandContext): Promise<KeyServices> {
  const { dataFolder, flags } = context;
  const keys = createKeyServices({
    dataFolder,
    keyFolder: flags.keystore,
    lightKdf: flags.lightkdf,
  });
  context.defer(() => keys.manager.stop());
  await keys.manager.start();
  return keys;
}

/** The key file that an address, a path or a URL names. It is known not to be damaged. */
export async function keyFileNamed(
  { keystore }: KeyServices,
  text: string,
): Promise<KeyFileWallet> {
  const address = addressIn(text);
  const path = resolve(text.replace(/^keystore:\/\//, ''));
  const wallet = address
    ? keystore.find({ address })
    : keystore.wallets().find((candidate) => candidate.path === path);
  if (!wallet) {
    const message = `That is neither an address nor the path of a key file in ${keystore.folder}.`;
    throw new HongbaoError('unknown-account', message);
  }
  await wallet.assertIntact();
  return wallet;
}

/** The phrase that an id, or the address of one of its accounts, names. */
export function phraseAmong(phrases: PhraseSummary[], text: string): PhraseSummary | undefined {
  const address = addressIn(text);
  const matches = phrases.filter(
    (phrase) =>
      [phrase.id, phrase.url].includes(text) ||
      [phrase, ...phrase.pins].some((account) => account.address === address),
  );
  if (matches.length <= 1) return matches[0];
  const ids = matches.map(({ id }) => id).join(', ');
  throw new HongbaoError('ambiguous-account', `Several phrases match (${ids}). Give an id.`);
}

export async function readPassphrase({ terminal }: CommandContext, file: string | undefined) {
  if (file === undefined) return undefined;
  return new Passwords(terminal, file === '-' ? undefined : file).existing('BIP-39 passphrase: ');
}

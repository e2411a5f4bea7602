import { resolve } from 'node:path';
import { HongbaoError } from '#shared/errors';
import { LIGHT_SCRYPT, STANDARD_PBKDF2, STANDARD_SCRYPT } from '#shared/keys/encryption';
import { assertAffordable, encryptionWarnings } from '#shared/keys/encryption';
import type { Cipher, Kdf } from '#shared/keys/encryption';
import { kdfSchema } from '#shared/keys/schemas';
import { firstIssue } from '#shared/primitives';
import { writeVerified } from '../../accounts/keystore/key-writer';
import { assertSafeTarget } from '../../accounts/named-files';
import type { CommandContext } from '../context';
import { keyFileNamed, openKeys } from './session';
import { GIVE_NEW_PASSWORD } from './wording';

interface Flags {
  kdf?: Kdf['name'];
  scryptN?: number;
  scryptR?: number;
  scryptP?: number;
  pbkdf2C?: number;
  cipher: Cipher;
  overwrite?: true;
}

function kdfOf(flags: Flags, light = false): Kdf {
  const { scryptN, scryptR, scryptP, pbkdf2C } = flags;
  const name = flags.kdf ?? (pbkdf2C === undefined ? 'scrypt' : 'pbkdf2');
  if ((name === 'scrypt' ? pbkdf2C : (scryptN ?? scryptR ?? scryptP)) !== undefined) {
    throw new HongbaoError('invalid-input', 'Give the costs of one KDF only: scrypt or PBKDF2.');
  }
  const { n, r, p } = light ? LIGHT_SCRYPT : STANDARD_SCRYPT;
  const costs = {
    n: scryptN ?? n,
    r: scryptR ?? r,
    p: scryptP ?? p,
    c: pbkdf2C ?? STANDARD_PBKDF2.c,
  };
  const { data, error } = kdfSchema.safeParse({ name, ...costs });
  if (error)
    throw new HongbaoError('invalid-input', `That cost is not valid. ${firstIssue(error)}.`);
  assertAffordable(data);
  return data;
}

export async function exportKey(
  context: CommandContext,
  which: string,
  file: string | undefined,
  flags: Flags,
): Promise<void> {
  const { passwords, terminal } = context;
  const encryption = { kdf: kdfOf(flags, context.flags.lightkdf), cipher: flags.cipher };
  const keys = await openKeys(context);
  const wallet = await keyFileNamed(keys, which);
  const { address } = wallet.account;
  const path = file === undefined ? undefined : resolve(file);
  const place = { keyFolder: keys.keystore.folder, overwrite: flags.overwrite };
  if (path) await assertSafeTarget(path, { keyOf: address }, place);

  const text = await passwords.opening(`account ${address}`, async (password) => {
    if (passwords.canRetry) await wallet.withKey(password, () => undefined);
    const newPassword = await passwords.fresh(GIVE_NEW_PASSWORD);
    return keys.keystore.export(wallet.account, password, newPassword, encryption);
  });
  if (path) await writeVerified(path, text);
  terminal.say(...encryptionWarnings(encryption));
  if (path) terminal.result({ address, path }, [`Exported ${address} to ${path}`]);
  else terminal.result(JSON.parse(text), [text]);
}

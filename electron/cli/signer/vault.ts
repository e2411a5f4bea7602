import { HongbaoError, hasCode } from '#shared/errors';
import { defaultEncryption } from '#shared/keys/encryption';
import { Trail } from '../../audit/trail';
import { Vault } from '../../vault/vault';
import { keyFileNamed, openKeys } from '../account/session';
import { requireAddress } from '../addresses';
import type { SignerFlags } from '../commands/signer';
import type { CommandContext } from '../context';
import { Passwords } from '../passwords';
import { auditLogOf, placeOf } from './places';

function openVault(context: CommandContext, flags: SignerFlags): Promise<Vault> {
  const place = placeOf(context, flags);
  if (!Vault.exists(place)) {
    const message = `There is no master seed at ${place.seedFile}. Run "hongbao signer init".`;
    throw new HongbaoError('not-found', message);
  }
  return context.passwords.opening('the vault', (password) => Vault.open(place, password));
}

export async function init(context: CommandContext, flags: SignerFlags): Promise<void> {
  const place = placeOf(context, flags);
  Vault.assertAbsent(place);
  const password = await context.passwords.first(
    'Choose a master password of 10 characters or more.',
  );
  await Vault.create(place, password, defaultEncryption(context.flags.lightkdf));
  context.terminal.result({ masterSeed: place.seedFile }, [
    `A master seed has been generated into ${place.seedFile}`,
    'Back it up. It opens stored passwords and rule storage, and holds none of your keys.',
  ]);
}

export async function attest(context: CommandContext, flags: SignerFlags, sha256: string) {
  const vault = await openVault(context, flags);
  const trail = new Trail(await auditLogOf(context, flags), 'attest rules');
  trail.note({ decidedBy: 'person', details: { sha256 } });
  await trail.follow(() => vault.attest(sha256));
  context.terminal.result({ sha256 }, [`Ruleset attestation updated: ${sha256}`]);
}

export async function setPassword(context: CommandContext, flags: SignerFlags, named: string) {
  const { terminal, passwords } = context;
  const wallet = await keyFileNamed(await openKeys(context), named);
  const { address } = wallet.account;
  const vault = await openVault(context, flags);
  const store = async (password: string) => {
    await wallet.withKey(password, () => undefined);
    await vault.credentials.put(address, password);
  };
  const second = await passwords.replacement();
  const typed = () =>
    new Passwords(terminal, undefined).opening(address, store).catch((error: unknown) => {
      if (!hasCode(error, 'cancelled') || context.signal.aborted) throw error;
      const message = `The password of ${address} was not given. Type it, or put it on line 2 of --password.`;
      throw new HongbaoError('cancelled', message);
    });
  await (second === undefined ? typed() : store(second));
  terminal.result({ address, stored: true }, [`The password of ${address} is in the vault.`]);
}

export async function deletePassword(context: CommandContext, flags: SignerFlags, named: string) {
  const address = requireAddress(named);
  const { credentials } = await openVault(context, flags);
  if (!(await credentials.names()).includes(address)) {
    throw new HongbaoError('not-found', `The vault has no password for ${address}.`);
  }
  await credentials.delete(address);
  context.terminal.result({ address, stored: false }, [`The password of ${address} was removed.`]);
}

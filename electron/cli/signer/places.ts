import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { assertReplaceable } from '../../accounts/named-files';
import { AuditLog, openAuditLog } from '../../audit/audit-log';
import { signerFolderIn, vaultPlace, type VaultPlace } from '../../vault/vault';
import type { SignerFlags } from '../commands/signer';
import type { CommandContext } from '../context';

function clefFolder(): string {
  switch (process.platform) {
    case 'darwin':
      return join(homedir(), 'Library', 'Signer');
    case 'win32':
      return join(process.env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Signer');
    default:
      return join(homedir(), '.clef');
  }
}

/** Whoever names a data folder expects everything to stay inside it. */
export function placeOf(context: CommandContext, flags: SignerFlags): VaultPlace {
  const usual =
    context.flags.datadir === undefined ? clefFolder() : signerFolderIn(context.dataFolder);
  return vaultPlace(resolve(flags.configdir ?? usual), flags.signersecret);
}

export async function auditLogOf({ dataFolder }: CommandContext, { auditlog }: SignerFlags) {
  if (auditlog === '') return undefined;
  if (auditlog === undefined) return openAuditLog(dataFolder);
  await assertReplaceable(auditlog);
  return new AuditLog(resolve(auditlog));
}

import { outcomeInWords } from '#shared/audit';
import { HongbaoError } from '#shared/errors';
import { checkAuditLog, recentRequests } from '../../audit/reading';
import type { SignerFlags } from '../commands/signer';
import type { CommandContext } from '../context';
import { auditLogOf } from './places';

export async function audit(
  context: CommandContext,
  flags: SignerFlags,
  { last, expect }: { last: number; expect?: string },
): Promise<void> {
  const path = (await auditLogOf(context, flags))?.path;
  if (path === undefined) throw new HongbaoError('invalid-input', '--auditlog names no file.');
  const check = await checkAuditLog(path, expect);
  const requests = (await recentRequests(path, last)).reverse();
  const lines = requests.map((record) =>
    [record.time, record.action, record.account, outcomeInWords(record)].filter(Boolean).join('  '),
  );
  context.terminal.result({ path, ...check, requests }, [
    ...lines,
    ...check.problems,
    `Entries: ${check.entries}. Fingerprint: ${check.fingerprint ?? 'none'}`,
  ]);
  if (check.problems.length > 0) throw new HongbaoError('damaged', `${path} is not whole.`);
}

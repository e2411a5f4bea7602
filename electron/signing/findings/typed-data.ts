import * as z from 'zod';
import { isUnlimited } from '#shared/amount';
import { addressSchema, hexSchema } from '#shared/primitives';
import type { TypedData } from '#shared/typed-data';
import type { AnyPayload } from '../request';
import type { MethodHints } from './calldata';
import { warning, type Finding } from './finding';
import { transactionFindings } from './transaction';

const safeCallSchema = z.object({ to: addressSchema, data: hexSchema, operation: z.bigint() });

/** The name of a pkt.red message that puts a player's money at stake, if this is one. */
export function gameMoveIn(payload: AnyPayload): string | undefined {
  if (payload.kind !== 'typed-data') return undefined;
  const { domain, primaryType } = payload.data;
  return domain.name === 'pkt.red' && /^(Stake|Reveal)$/.test(primaryType)
    ? primaryType
    : undefined;
}

/** The call that a Safe would make. */
export function safeCallIn({ primaryType, message }: TypedData) {
  return primaryType === 'SafeTx' ? safeCallSchema.safeParse(message).data : undefined;
}

/** Covers ERC-2612's `value`, DAI's `allowed`, and the `amount`s inside Permit2's structs. */
function grantsAll(struct: unknown): boolean {
  if (typeof struct !== 'object' || struct === null) return false;
  return Object.entries(struct).some(([name, value]: [string, unknown]) => {
    if (name === 'allowed' || name === 'approved') return value === true;
    return (/^(value|amount)$/.test(name) && isUnlimited(value)) || grantsAll(value);
  });
}

export function typedDataFindings(data: TypedData, hints?: MethodHints): Finding[] {
  if (data.primaryType.startsWith('Permit') && grantsAll(data.message)) {
    return [warning('This is an unlimited permit: the spender can take all of this token')];
  }
  const call = safeCallIn(data);
  if (!call) return [];
  const delegates = warning('This is a delegate call: the code called can take over the Safe');
  return [...transactionFindings(call, hints), ...(call.operation === 0n ? [] : [delegates])];
}

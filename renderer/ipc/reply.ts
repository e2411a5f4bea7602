import { HongbaoError } from '#shared/errors';
import type { Reply } from '#shared/ipc/contract';

/** Turns a failure that crossed as data back into an error with its code. */
export async function unwrap<Value>(pending: Promise<Reply<Value>>): Promise<Value> {
  const reply = await pending;
  if ('failure' in reply) throw new HongbaoError(reply.failure.code, reply.failure.message);
  return reply.value;
}

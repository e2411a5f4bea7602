import { HongbaoError } from '#shared/errors';
import type { Approver } from './approver';
import { isRaw } from './raw-payload';
import type { Payload } from './request';

/** An approver for unattended accounts: it signs what its rule allows, and can answer nothing. */
export function standingRule(allows: (payload: Payload) => boolean): Approver {
  const unattended = () =>
    Promise.reject(new HongbaoError('unsupported', 'Nobody is here to unlock this account.'));
  return {
    open: ({ payload, signal = new AbortController().signal }) => ({
      signal,
      decider: 'standing-rule',
      decide: () => Promise.resolve(payload !== undefined && !isRaw(payload) && allows(payload)),
      instruct: () => undefined,
      askPassword: unattended,
      askPin: unattended,
      askPassphrase: unattended,
      close: () => undefined,
    }),
  };
}

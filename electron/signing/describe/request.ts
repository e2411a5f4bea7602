import { coinOf } from '#shared/known-networks';
import { withoutNode } from '#shared/network';
import type { PromptSubject } from '#shared/prompt';
import { chainMismatch } from '../check';
import { messagesOf } from '../findings/finding';
import { findingsOf } from '../findings/request';
import type { SignRequest } from '../request';
import { party, type Description } from './facts';
import { describeGameCall } from './game-call';
import { describeGameData } from './game-data';
import { describeMessage } from './message';
import { describeRaw } from './raw';
import { describeTransaction } from './transaction';
import { describeTypedData } from './typed-data';

/** The game's own requests, which are known byte for byte and need no findings. */
function describeGame(request: SignRequest): Description | undefined {
  const { payload } = request;
  if (payload.kind === 'transaction') return describeGameCall(payload.transaction, request);
  return payload.kind === 'typed-data' ? describeGameData(payload.data, request) : undefined;
}

function describePayload(request: SignRequest): Description {
  const { payload } = request;
  switch (payload.kind) {
    case 'transaction':
      return describeTransaction(payload.transaction, request);
    case 'message':
      return describeMessage(payload.message);
    case 'typed-data':
      return describeTypedData(payload.data, request.hints);
    default:
      return describeRaw(payload);
  }
}

/** What the user is shown, worked out from the payload and not from anything a caller says of it. */
export function describeRequest(request: SignRequest, accountName?: string): PromptSubject {
  const { payload } = request;
  const game = describeGame(request);
  const description = game ?? describePayload(request);
  const findings = [...(game ? [] : findingsOf(request)), ...(request.findings ?? [])];
  const account = party('Account', request.account.address, accountName);
  return {
    ...description,
    network: chainMismatch(request) ? undefined : request.network && withoutNode(request.network),
    coin: payload.kind === 'transaction' ? coinOf(payload.transaction) : undefined,
    outside: request.outside,
    facts: [account, ...description.facts],
    warnings: [
      ...description.warnings,
      ...messagesOf(findings, 'WARNING'),
      ...(request.warnings ?? []),
    ],
    dangers: messagesOf(findings, 'CRITICAL'),
  };
}

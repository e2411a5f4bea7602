import type { PromptSubject } from '#shared/prompt';
import type { SignRequest } from '../request';
import { party, type Description } from './facts';
import { describeGameCall } from './game-call';
import { describeGameData } from './game-data';
import { describeMessage } from './message';
import { describeTransaction } from './transaction';
import { describeTypedData } from './typed-data';

function describePayload(request: SignRequest): Description {
  const { payload } = request;
  switch (payload.kind) {
    case 'transaction':
      return (
        describeGameCall(payload.transaction, request) ?? describeTransaction(payload.transaction)
      );
    case 'message':
      return describeMessage(payload.message);
    case 'typed-data':
      return describeGameData(payload.data, request) ?? describeTypedData(payload.data);
  }
}

/** What the user is shown, worked out from the payload and not from anything a caller says of it. */
export function describeRequest(request: SignRequest, accountName?: string): PromptSubject {
  const description = describePayload(request);
  const account = party('Account', request.account.address, accountName);
  return {
    ...description,
    network: request.network,
    facts: [account, ...description.facts],
    warnings: [...description.warnings, ...(request.warnings ?? [])],
  };
}

import type { Transaction } from 'ethers';
import type { Decider } from '#shared/audit';
import { HongbaoError, hasCode } from '#shared/errors';
import type { Preview } from '#shared/preview';
import type { Address } from '#shared/primitives';
import type { PromptSubject } from '#shared/prompt';
import type { Dialogue } from '../accounts/wallet';
import type { Trail } from '../audit/trail';
import type { AnyPayload } from './request';

/** One conversation with the user. It stays open from the decision until the wallet is done. */
export interface Prompt extends Dialogue {
  /** Who answers `decide`, for the audit log. A person, unless it says otherwise. */
  readonly decider?: Decider | undefined;
  decide(): Promise<boolean>;
  close(): void;
}

export interface PromptRequest {
  subject: PromptSubject;
  /** What would be signed. There is none when a device only needs its PIN, say. */
  payload?: AnyPayload;
  /** Runs a transaction on this computer. It never rejects: a failure is a kind of preview. */
  preview?: ((signal: AbortSignal) => Promise<Preview>) | undefined;
  signal?: AbortSignal | undefined;
  /** Present if the transaction may be changed before the decision. Gives what to show instead. */
  amend?: ((transaction: Transaction) => PromptRequest) | undefined;
  /** Hears which of the subject's accounts were approved. */
  choose?: (accounts: Address[]) => void;
}

/** Who decides: the approval window, the terminal, or a standing rule. */
export interface Approver {
  open(request: PromptRequest): Prompt;
}

export function rejection(): HongbaoError {
  return new HongbaoError('rejected', 'The request was rejected, and nothing was signed.');
}

/** Resolves on a yes. Either way, the trail learns who gave the answer. */
export async function requireApproval(prompt: Prompt, trail: Trail): Promise<void> {
  const approved = await prompt.decide().catch((error: unknown) => {
    if (!hasCode(error, 'rejected')) throw error;
    return false;
  });
  trail.note({ decidedBy: prompt.decider ?? 'person' });
  if (!approved) throw rejection();
}

/** Puts to the user something that is not one signature, such as what a standing rule will do. */
export async function requireYes(
  approver: Approver,
  signal: AbortSignal | undefined,
  subject: PromptSubject,
): Promise<void> {
  const prompt = approver.open({ subject, signal });
  try {
    if (!(await prompt.decide())) throw rejection();
  } finally {
    prompt.close();
  }
}

/** Lends a wallet the user's attention for something that signs nothing, such as unlocking. */
export async function withDialogue<T>(
  approver: Approver,
  about: { title: string; summary: string; signal?: AbortSignal },
  task: (dialogue: Dialogue) => Promise<T>,
): Promise<T> {
  const { title, summary, signal } = about;
  const subject = { title, summary, facts: [], warnings: [], signedFields: [], approveLabel: '' };
  const prompt = approver.open({ subject, signal });
  try {
    return await task(prompt);
  } catch (error) {
    // There was nothing to reject: the user only changed their mind.
    throw prompt.signal.aborted && hasCode(error, 'rejected')
      ? new HongbaoError('cancelled', 'Cancelled.')
      : error;
  } finally {
    prompt.close();
  }
}

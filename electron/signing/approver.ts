import type { Preview } from '#shared/preview';
import type { PromptSubject } from '#shared/prompt';
import type { Dialogue } from '../accounts/wallet';
import type { Payload } from './request';

/** One conversation with the user. It stays open from the decision until the wallet is done. */
export interface Prompt extends Dialogue {
  decide(): Promise<boolean>;
  close(): void;
}

export interface PromptRequest {
  subject: PromptSubject;
  /** What would be signed. There is none when a device only needs its PIN, say. */
  payload?: Payload;
  /** Runs a transaction on this computer. It never rejects: a failure is a kind of preview. */
  preview?: ((signal: AbortSignal) => Promise<Preview>) | undefined;
  signal?: AbortSignal | undefined;
}

/** Who decides: the approval window, the terminal, or a standing rule. */
export interface Approver {
  open(request: PromptRequest): Prompt;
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
  } finally {
    prompt.close();
  }
}

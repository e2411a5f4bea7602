import type { Preview } from '../preview';
import type { PromptReply, PromptStep, PromptSubject } from '../prompt';
import type { Bridge } from './contract';

/** How long a request must have been on screen before it can be approved. */
export const ARMING_MS = 900;

export interface PromptView {
  /** New for every step, so that an answer can never land on a request that was not seen. */
  ticket: number;
  subject: PromptSubject;
  step: PromptStep;
  /** For a transaction. It fills in while the request is already on screen. */
  preview?: Preview | 'running' | undefined;
  othersWaiting: number;
}

export interface ApprovalCalls {
  currentPrompt(): PromptView | null;
  answerPrompt(input: { ticket: number; reply: PromptReply }): void;
  copyText(text: string): void;
}

export type ApprovalBridge = Bridge<ApprovalCalls>;

import * as z from 'zod';
import type { ApprovalCalls } from '#shared/ipc/approval';
import { addressSchema } from '#shared/primitives';
import type { PromptQueue } from '../../signing/prompt-queue';
import type { Handlers } from '../ipc';
import { copyText } from './clipboard';
import { handle, nothing } from './handle';

const secret = z.string().max(4096);
const price = z
  .bigint()
  .nonnegative()
  .lt(2n ** 256n);
const fees = z.object({
  gasLimit: z
    .bigint()
    .nonnegative()
    .lt(2n ** 64n),
  perGas: price,
  tip: price.optional(),
});
const reply = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('approve'), accounts: z.array(addressSchema).optional() }),
  z.object({ kind: z.literal('fees'), fees }),
  z.object({ kind: z.enum(['reject']) }),
  z.object({ kind: z.literal('password'), password: secret, keepUnlocked: z.boolean() }),
  z.object({ kind: z.literal('pin'), positions: z.string().regex(/^[1-9]{1,50}$/) }),
  z.object({ kind: z.literal('passphrase'), passphrase: secret, onDevice: z.boolean() }),
]);

export function approvalHandlers(prompts: PromptQueue): Handlers<ApprovalCalls> {
  return {
    copyText,
    currentPrompt: handle(nothing, () => prompts.show()),
    answerPrompt: handle(z.object({ ticket: z.int(), reply }), (answer) =>
      prompts.answer(answer.ticket, answer.reply),
    ),
  };
}

import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { firstIssue, type Hex } from '#shared/primitives';
import { Withdrawal } from '../../audit/trail';
import type { Dialogue } from '../../accounts/wallet';
import type { Frontend } from '../../rpc/desk';
import type { Question } from '../../rpc/questions';
import { spelledField } from '../../rpc/requests/fields';
import {
  toTransaction,
  transactionArgsSchema,
  type TransactionArgs,
} from '../../rpc/requests/transaction-args';
import type { Approver, PromptRequest } from '../../signing/approver';
import { childController } from '../../support/abort';
import type { StdioChannel } from './stdio-channel';

const PASSWORD_TRIES = 3;
const PIN_GRID = 'Type the positions of your PIN’s digits on the device:\n7 8 9\n4 5 6\n1 2 3';

const verdictSchema = z.object({
  approved: z.boolean().default(false),
  transaction: z.unknown().optional(),
});
const listingSchema = z.object({
  accounts: z.array(z.object({ address: spelledField })).nullish(),
});
const inputSchema = z.object({ text: z.string() });

function accountOf({ subject }: PromptRequest): string | undefined {
  const value = subject.facts[0]?.value;
  return value?.kind === 'address' ? value.address : undefined;
}

/** Calldata that came as `input` is shown as `data` too, and a UI may edit either. */
function withOneCalldata(args: TransactionArgs, shown: Hex): TransactionArgs {
  if (args.data === undefined || args.input === undefined) return args;
  if (args.input === shown) return { ...args, input: undefined };
  return args.data === shown ? { ...args, data: undefined } : args;
}

/** A UI answers with the transaction, which it is free to have changed. */
function applyChanges(request: PromptRequest, answered: unknown): void {
  const { payload, amend } = request;
  if (payload?.kind !== 'transaction' || answered === undefined || answered === null) return;
  const { data: args, error } = transactionArgsSchema.safeParse(answered);
  if (error)
    throw new HongbaoError('internal', `The UI's transaction is not valid: ${firstIssue(error)}.`);
  if (args.from.address !== accountOf(request)) {
    throw new HongbaoError('internal', 'A UI cannot change which account signs.');
  }
  const { data, chainId } = payload.transaction;
  amend?.(toTransaction(withOneCalldata(args, data), chainId));
}

/** Clef's `ui_*` calls to the program that started the signer. */
export class StdioUi implements Frontend {
  constructor(private readonly channel: StdioChannel) {}

  readonly notices = (level: 'info' | 'error', text: string): void => {
    this.channel.notify(level === 'info' ? 'ui_showInfo' : 'ui_showError', { text });
  };

  onApprovedTx(result: object): void {
    this.channel.notify('ui_onApprovedTx', result);
  }

  approverFor(question: Question): Approver {
    return {
      open: (request) => {
        const ended = childController(request.signal);
        const { signal } = ended;
        const account = accountOf(request);
        const dialogue = account
          ? this.dialogue(
              'Account password',
              `Please enter the password for account ${account}`,
              signal,
            )
          : this.newPasswordDialogue(signal);
        return {
          ...dialogue,
          decider: 'external-ui',
          decide: () => this.#decide(question, request, signal),
          close: () => {
            // The protocol cannot take a question back, so the UI is at least told.
            if (signal.reason instanceof Withdrawal) this.notices('info', signal.reason.message);
            ended.abort();
          },
        };
      },
    };
  }

  newPasswordDialogue(signal: AbortSignal): Dialogue {
    const prompt = 'Please enter a password for the new account to be created';
    return this.dialogue('New account password', prompt, signal);
  }

  /** A program would give one wrong password for ever, so it has only a few tries. */
  dialogue(title: string, prompt: string, signal: AbortSignal): Dialogue {
    const ask = async (question: { title: string; prompt: string }, problem?: string) => {
      if (problem) this.notices('error', problem);
      const request = { ...question, isPassword: true };
      return (await this.channel.call('ui_onInputRequired', request, inputSchema, signal)).text;
    };
    let tries = 0;
    return {
      signal,
      instruct: (instruction) => this.notices('info', instruction),
      askPassword: async (problem) => {
        if (++tries > PASSWORD_TRIES) throw new HongbaoError('wrong-password', 'Wrong password.');
        return { password: await ask({ title, prompt }, problem), keepUnlocked: false };
      },
      askPin: (problem) => ask({ title: 'Trezor unlock', prompt: PIN_GRID }, problem),
      askPassphrase: async () => {
        const question = {
          title: 'Trezor passphrase',
          prompt: 'Leave it empty for the standard wallet',
        };
        return { passphrase: await ask(question), onDevice: false };
      },
    };
  }

  async #decide({ hook, request: shown }: Question, request: PromptRequest, signal: AbortSignal) {
    const method = `ui_a${hook.slice(1)}`;
    if (hook === 'ApproveListing') {
      const { accounts } = await this.channel.call(method, shown, listingSchema, signal);
      request.choose?.(accounts?.map((account) => account.address.address) ?? []);
      return Array.isArray(accounts);
    }
    const { approved, transaction } = await this.channel.call(method, shown, verdictSchema, signal);
    if (approved) applyChanges(request, transaction);
    return approved;
  }
}

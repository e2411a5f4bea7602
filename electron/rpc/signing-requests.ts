import { Transaction, type Signature } from 'ethers';
import { toFailure } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { previewOn } from '../preview/rehearse';
import { auditDetails } from '../signing/audit-details';
import { messagesOf, type Finding } from '../signing/findings/finding';
import { findingsOf } from '../signing/findings/request';
import { gameMoveIn } from '../signing/findings/typed-data';
import type { SignRequest } from '../signing/request';
import type { PasswordStore } from '../signing/stored-passwords';
import { Queue } from '../support/queue';
import type { Call } from './api';
import { BlobProver } from './blobs/blob-prover';
import { askRules, type Desk, type Venue } from './desk';
import { refusal } from './errors';
import { callInfoOf, dataQuestion, metaOf, type Question } from './questions';
import type { DataPayload } from './requests/data';
import type { SpelledAddress } from './requests/fields';
import { argsFindings, calldataOf, toTransaction } from './requests/transaction-args';
import type { TransactionArgs } from './requests/transaction-args';
import { requestJson, signedJson, type SignedTransaction } from './requests/transaction-json';

const NOT_HERE = 'This wallet does not hold that account. Approving only tells the program so.';

/**
 * What a warning leads to, short of advanced mode. Clef refuses. The wallet endpoint asks a person,
 * since most of what sites send calls a method that is unknown here.
 */
export type OnWarning = 'refuse' | 'ask';

export interface Asked {
  call: Call;
  venue: Venue;
  onWarning: OnWarning;
  /** For the prompt, about what the request itself does not show. */
  warnings?: string[] | undefined;
  /** A rule may still reject it, but its yes does not count. */
  needsPerson?: boolean;
  /** Adds to a transaction what its caller left out. */
  fill?: (args: TransactionArgs) => Promise<TransactionArgs>;
}

function detailsOf(args: TransactionArgs, { network }: Venue) {
  const { chainId = network.chainId, to, value = 0n, nonce = 0n, input, data } = args;
  const bare = { chainId, to: to?.address, value, nonce: Number(nonce), data: input ?? data };
  return auditDetails({ kind: 'transaction', transaction: Transaction.from(bare) });
}

/** Takes another program's request through findings, then rules, then the user, to the signer. */
export class SigningRequests {
  /** Rule-approved data is signed in turn, so that a burst opens a key file once. */
  readonly #unattended = new Queue();
  readonly #openedByVault = new Set<Address>();
  readonly #blobs = new BlobProver();

  constructor(private readonly desk: Desk) {}

  async transaction(given: TransactionArgs, claimed: string | undefined, asked: Asked) {
    const { desk } = this;
    const { call, venue } = asked;
    // Noted first, since what is refused is what the user will want to look at.
    call.trail.note({ account: given.from.address, details: detailsOf(given, venue) });
    const proven = await this.#blobs.prove(given, call.signal);
    const args = (await asked.fill?.(proven)) ?? proven;
    const hints = desk.selectors.hintsFor(calldataOf(args), claimed);
    const findings = argsFindings(args, hints);
    const rulesMayApprove = this.#screen(findings, asked) && !asked.needsPerson;
    const transaction = toTransaction(args, venue.network.chainId);
    const payload = { kind: 'transaction', transaction } as const;
    const request = { ...this.#requestFor(args.from, asked), payload, hints, findings };
    call.trail.note({ details: auditDetails(payload) });
    const shown = { transaction: requestJson(transaction, args), call_info: callInfoOf(findings) };
    const question: Question = {
      hook: 'ApproveTx',
      request: { ...shown, meta: metaOf(call.caller) },
    };

    const sign = async (approvedByRule: boolean) => {
      const signed = await this.#sign(request, question, call, approvedByRule);
      const final =
        signed.payload.kind === 'transaction' ? signed.payload.transaction : transaction;
      return signedJson(final, signed.signature, transaction, args);
    };
    const rules = desk.rules();
    let result = await rules?.exclusively(async () => {
      const ruleset = await rules.inForce();
      if (!(await askRules(ruleset, question, call)) || !rulesMayApprove) return undefined;
      const signed = await sign(true);
      // Spending that a rule approved and could not count is not given out.
      await ruleset?.tell('OnApprovedTx', signed);
      return signed;
    }, call.signal);
    if (!result) {
      result = await sign(false);
      await this.#countAttended(result);
    }
    desk.frontend.onApprovedTx?.(result);
    await desk.selectors.learn(transaction.data, hints).catch(this.#report);
    return result;
  }

  async data(
    account: SpelledAddress,
    payload: DataPayload,
    asked: Asked,
    { hints, findings: given = [] }: Pick<SignRequest, 'hints' | 'findings'> = {},
  ): Promise<Signature> {
    const { call } = asked;
    const request = { ...this.#requestFor(account, asked), payload, hints, findings: given };
    call.trail.note({ account: account.address, details: auditDetails(payload) });
    const findings = [...given, ...findingsOf(request)];
    const rulesMayApprove = this.#screen(findings, asked);
    const question = dataQuestion(payload, account, findings, call.caller);
    // A stake always goes to a person, and a Reveal's secret is never shown to a rule.
    const ruleset = gameMoveIn(payload) ? undefined : await this.desk.rules()?.inForce();
    const signed =
      (await askRules(ruleset, question, call)) && rulesMayApprove
        ? this.#unattended.run(() => this.#sign(request, question, call, true), call.signal)
        : this.#sign(request, question, call, false);
    return (await signed).signature;
  }

  /** Nothing would notice a removed password any longer, so the keys that it opened are locked. */
  close(): void {
    for (const address of this.#openedByVault) this.desk.keys.keystore.lock({ address });
    this.#openedByVault.clear();
  }

  /** Throws if the findings refuse the request. Otherwise says whether a rule's yes counts. */
  #screen(findings: Finding[], { onWarning }: Asked): boolean {
    if (this.desk.isAdvanced()) return true;
    const doubts = messagesOf(findings, 'WARNING', 'CRITICAL');
    const fatal = onWarning === 'refuse' ? doubts : messagesOf(findings, 'CRITICAL');
    if (fatal.length > 0) throw refusal(`validation failed: ${fatal.join(',')}`);
    return doubts.length === 0;
  }

  #requestFor({ address }: SpelledAddress, asked: Asked): Omit<SignRequest, 'payload'> {
    const { caller, expiresAt, signal } = asked.call;
    const isHere = this.desk.keys.manager
      .accounts()
      .some(({ account }) => account.address === address);
    const warnings = [...(isHere ? [] : [NOT_HERE]), ...(asked.warnings ?? [])];
    const { network, chain } = asked.venue;
    return {
      network,
      preview: chain && previewOn(chain),
      account: { address },
      outside: { caller, expiresAt },
      warnings,
      signal,
    };
  }

  async #sign(request: SignRequest, question: Question, { trail }: Call, approvedByRule: boolean) {
    const { signer, frontend, keys } = this.desk;
    const vault = this.desk.vault();
    const { address } = request.account;
    // The key stays open to spare the KDF, but only for as long as the vault has its password.
    if (
      this.#openedByVault.has(address) &&
      !(await vault?.credentials.names())?.includes(address)
    ) {
      keys.keystore.lock({ address });
      this.#openedByVault.delete(address);
    }
    const stored: PasswordStore = {
      source: 'vault',
      find: async () => {
        const password = await vault?.credentials.get(address);
        if (password !== undefined) this.#openedByVault.add(address);
        return password;
      },
    };
    const approver = frontend.approverFor(question);
    const handling = { trail, approver, approvedByRule, editable: true, passwords: [stored] };
    return signer.handle(request, handling);
  }

  /** What a person approved counts towards a limit too, but a broken rule cannot overrule them. */
  async #countAttended(result: SignedTransaction): Promise<void> {
    const rules = this.desk.rules();
    await rules
      ?.exclusively(async () => (await rules.inForce())?.tell('OnApprovedTx', result))
      .catch(this.#report);
  }

  readonly #report = (error: unknown): void => {
    this.desk.frontend.notices('error', toFailure(error).message);
  };
}

import type { Signature, Transaction } from 'ethers';
import { HongbaoError, hasCode } from '#shared/errors';
import { isSignedBy } from '#shared/game/signature';
import type { Preview } from '#shared/preview';
import type { Labels } from '../accounts/labels';
import type { AccountManager, HeldAccount } from '../accounts/manager';
import type { Dialogue } from '../accounts/wallet';
import type { AuditLog } from '../audit/audit-log';
import { Trail } from '../audit/trail';
import { recoverSigner } from '../support/secp256k1';
import { requireApproval, type Approver, type Prompt, type PromptRequest } from './approver';
import { auditDetails } from './audit-details';
import { checkChain, checkHolder } from './check';
import { describeRequest } from './describe/request';
import { feeTermsOf, mostFeeOf } from './fee-terms';
import { preimageOf } from './raw-payload';
import { digestOfPayload, snapshot, type AnyPayload, type SignRequest } from './request';
import { withStoredPasswords, type PasswordStore } from './stored-passwords';

const NO_NODE: Preview = {
  kind: 'unavailable',
  reason: 'There is no node to read the chain from.',
};

/** A limit that holds whoever approves. Each method throws to refuse. */
export interface Guard {
  /** Before the user is asked. */
  check(request: SignRequest): Promise<void>;
  /** Once signed and before the signature is used, so that requests made together all count. */
  commit(request: SignRequest): Promise<void>;
}

export interface SignerExtras {
  labels?: Labels;
  guards?: Guard[];
  /** What the rest of the wallet has to say against a request, for whoever approves it. */
  warningsOf?: (request: SignRequest) => Promise<string[]>;
  audit?: AuditLog | undefined;
  passwords?: PasswordStore[];
}

/** How one request is dealt with, where that differs from `sign`. */
export interface Handling {
  /** Whoever gives one also ends it, with `follow`. */
  trail: Trail;
  approver?: Approver;
  /** An attested rule has said yes, so the prompt is only for a password or a device. */
  approvedByRule?: boolean;
  /** Lets the user change the transaction. The result says what was signed. */
  editable?: boolean;
  /** Tried before the signer's own. */
  passwords?: PasswordStore[];
}

/** The one way to a signature: check, describe, approve, sign, recover and record before use. */
export class Signer {
  constructor(
    private readonly manager: AccountManager,
    private readonly approver: Approver,
    private readonly extras: SignerExtras = {},
  ) {}

  /** A signature over this very payload. */
  async sign(request: SignRequest): Promise<Signature> {
    const trail = new Trail(this.extras.audit, `sign ${request.payload.kind}`);
    return (await trail.follow(() => this.handle(request, { trail }))).signature;
  }

  async handle(asked: SignRequest, handling: Handling) {
    const { trail, approvedByRule, approver = this.approver } = handling;
    const { guards = [] } = this.extras;
    let request: SignRequest = { ...asked, payload: snapshot(asked.payload) };
    trail.note({ account: request.account.address });
    trail.describe(() => auditDetails(request.payload));
    // Another program learns nothing of an account, not even that it is here, without a yes.
    if (!request.outside) request.account = this.#holderOf(request).account;
    checkChain(request);
    for (const guard of guards) await guard.check(request);

    // A damaged file behind a name or a warning must not cost anyone their Reveal.
    const labels = await this.extras.labels?.all().catch(() => undefined);
    const warnings = await this.extras.warningsOf?.(request).catch(() => undefined);
    request.warnings = [...(request.warnings ?? []), ...(warnings ?? [])];
    let mayAmend = handling.editable === true && !approvedByRule;
    const amend = (transaction: Transaction) => {
      if (!mayAmend) throw new HongbaoError('forbidden', 'It is too late to change the request.');
      const amended = { ...request, payload: snapshot({ kind: 'transaction', transaction }) };
      checkChain(amended);
      request = amended;
      trail.describe(() => auditDetails(request.payload));
      return show();
    };
    const show = (): PromptRequest => {
      const { payload, account, signal } = request;
      const subject = describeRequest(request, labels?.[account.address]);
      const preview = approvedByRule ? undefined : previewOf(request);
      if (!mayAmend || payload.kind !== 'transaction') return { subject, payload, preview, signal };
      const fees = { ...feeTermsOf(payload.transaction), most: mostFeeOf(payload.transaction) };
      return { subject: { ...subject, fees }, payload, preview, signal, amend };
    };

    await trail.asked();
    request.signal?.throwIfAborted();
    const prompt = approver.open(show());
    try {
      if (approvedByRule) trail.note({ decidedBy: 'rule' });
      else await requireApproval(prompt, trail);
      mayAmend = false;
      const signature = await this.#signApproved(request, prompt, handling);
      await this.#commit(request, trail);
      if (request.payload.kind === 'transaction') {
        trail.describe(() => auditDetails(request.payload, signature));
      }
      await trail.signed();
      return { signature, payload: request.payload };
    } finally {
      prompt.close();
    }
  }

  async #signApproved(request: SignRequest, prompt: Prompt, { trail, passwords = [] }: Handling) {
    const { payload } = request;
    // Found anew, because a device may have come or gone while the user was reading.
    const holder = this.#holderOf(request);
    const { address } = holder.account;
    const stores = [...passwords, ...(this.extras.passwords ?? [])];
    const digest = digestOfPayload(payload);
    try {
      const dialogue = withStoredPasswords(prompt, stores, address, trail);
      const signature = await signWith(holder, payload, dialogue);
      prompt.signal.throwIfAborted();
      if (isSignedBy(address, digest, signature.serialized, recoverSigner)) return signature;
      const message = `The wallet's signature is not ${address}'s over this request. It was not used.`;
      throw new HongbaoError('bad-signature', message);
    } catch (error) {
      // Whoever approved, a no at the password or on the device is a person's.
      if (hasCode(error, 'rejected')) trail.note({ decidedBy: 'person' });
      throw error;
    }
  }

  async #commit(request: SignRequest, trail: Trail): Promise<void> {
    try {
      for (const guard of this.extras.guards ?? []) await guard.commit(request);
    } catch (error) {
      trail.note({ decidedBy: 'check' });
      throw error;
    }
  }

  #holderOf({ account }: SignRequest): HeldAccount {
    const holder = this.manager.find(account);
    checkHolder(holder);
    return holder;
  }
}

function previewOf({ payload, account, preview }: SignRequest): PromptRequest['preview'] {
  if (payload.kind !== 'transaction') return undefined;
  const { transaction } = payload;
  return async (signal) =>
    (await preview?.({ from: account.address, transaction, signal })) ?? NO_NODE;
}

function signWith({ wallet, account }: HeldAccount, payload: AnyPayload, dialogue: Dialogue) {
  switch (payload.kind) {
    case 'transaction':
      return wallet.signTransaction(account, payload.transaction, dialogue);
    case 'message':
      return wallet.signMessage(account, payload.message, dialogue);
    case 'typed-data':
      return wallet.signTypedData(account, payload.data, dialogue);
    default:
      if (wallet.signPreimage) return wallet.signPreimage(account, preimageOf(payload), dialogue);
      throw new HongbaoError('unsupported', 'Only a key file can sign this kind of data.');
  }
}

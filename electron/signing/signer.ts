import type { Signature } from 'ethers';
import { HongbaoError } from '#shared/errors';
import { isSignedBy } from '#shared/game/signature';
import type { Labels } from '../accounts/labels';
import type { AccountManager, HeldAccount } from '../accounts/manager';
import type { Dialogue } from '../accounts/wallet';
import type { Previewer } from '../chain/preview/previewer';
import { recoverSigner } from '../support/secp256k1';
import type { Approver } from './approver';
import { checkRequest } from './check';
import { describeRequest } from './describe/request';
import { digestOfPayload, snapshot, type Payload, type SignRequest } from './request';

/** A limit that holds whoever approves. Each method throws to refuse. */
export interface Guard {
  /** Before the user is asked. */
  check(request: SignRequest): Promise<void>;
  /** Once signed and before the signature is used, so that requests made together all count. */
  commit(request: SignRequest): Promise<void>;
}

/** The one way to a signature: check, describe, approve, sign, and recover before use. */
export class Signer {
  constructor(
    private readonly manager: AccountManager,
    private readonly approver: Approver,
    private readonly extras: { labels?: Labels; guards?: Guard[]; preview?: Previewer } = {},
  ) {}

  async sign(asked: SignRequest): Promise<Signature> {
    const request = { ...asked, payload: snapshot(asked.payload) };
    const { payload, signal } = request;
    const digest = digestOfPayload(payload);
    const holder = this.manager.find(request.account);
    const { address } = holder.account;
    const { guards = [] } = this.extras;
    checkRequest(request, holder);
    for (const guard of guards) await guard.check(request);

    // A name is a nicety: a damaged labels file must not cost anyone their Reveal.
    const labels = await this.extras.labels?.all().catch(() => undefined);
    const subject = describeRequest(request, labels?.[address]);

    signal?.throwIfAborted();
    const prompt = this.approver.open({
      subject,
      payload,
      preview: this.#previewOf(request),
      signal,
    });
    try {
      if (!(await prompt.decide())) {
        throw new HongbaoError('rejected', 'The request was rejected, and nothing was signed.');
      }
      // Found again, because a device may have come or gone while the user was reading.
      const signature = await signWith(this.manager.find(holder.account), payload, prompt);
      prompt.signal.throwIfAborted();
      if (!isSignedBy(address, digest, signature.serialized, recoverSigner)) {
        const message = `The wallet's signature is not ${address}'s over this request. It was not used.`;
        throw new HongbaoError('bad-signature', message);
      }
      for (const guard of guards) await guard.commit(request);
      return signature;
    } finally {
      prompt.close();
    }
  }

  #previewOf({ payload, account, chain }: SignRequest) {
    const { preview } = this.extras;
    if (!preview || payload.kind !== 'transaction') return undefined;
    const { transaction } = payload;
    return (signal: AbortSignal) => preview({ chain, from: account.address, transaction, signal });
  }
}

function signWith({ wallet, account }: HeldAccount, payload: Payload, dialogue: Dialogue) {
  switch (payload.kind) {
    case 'transaction':
      return wallet.signTransaction(account, payload.transaction, dialogue);
    case 'message':
      return wallet.signMessage(account, payload.message, dialogue);
    case 'typed-data':
      return wallet.signTypedData(account, payload.data, dialogue);
  }
}

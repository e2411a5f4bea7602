import { hasCode } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { Lanes } from '../../support/queue';
import { RPC, RpcError } from '../errors';
import type { TransactionArgs } from '../requests/transaction-args';
import type { SignedTransaction } from '../requests/transaction-json';
import type { Asked } from '../signing-requests';

export type Sign = (
  args: TransactionArgs,
  prompt: { signal: AbortSignal } & Pick<Asked, 'warnings' | 'needsPerson'>,
) => Promise<SignedTransaction>;

/** Has other programs' transactions signed and broadcast, one at a time for each account. */
export class Sender {
  readonly #lanes = new Lanes();

  async send(
    chain: Chain,
    args: TransactionArgs,
    withdrawn: AbortSignal,
    sign: Sign,
  ): Promise<Hex> {
    let signed: SignedTransaction | undefined;
    // A caller who was told "timed out" of a transaction that was sent would send it again.
    const unsent = new AbortController();
    withdrawn.addEventListener('abort', () => signed ?? unsent.abort(withdrawn.reason));
    const signAnew: Sign = async (...request) => {
      signed = undefined;
      withdrawn.throwIfAborted();
      return (signed = await sign(...request));
    };

    const [from, { signal }] = [args.from.address, unsent];
    if (!chain.outbox) {
      const send = async () => broadcast(chain, await signAnew(args, { signal }));
      return this.#lanes.run(from, send, signal);
    }
    const nonce = args.nonce === undefined ? undefined : Number(args.nonce);
    const { versions } = await chain.outbox.sendForeign(
      chain,
      { from, nonce, signal },
      async ({ nonce, warnings, displaces }, turn = signal) => {
        // No rule gets to replace what the user sent.
        const needsPerson = displaces !== undefined && !displaces.isForeign;
        const numbered = { ...args, nonce: BigInt(nonce) };
        return (await signAnew(numbered, { signal: turn, warnings, needsPerson })).raw;
      },
    );
    return versions[0].hash;
  }
}

/** With no outbox nothing would send it again, so a caller is told when its fate is unknown. */
async function broadcast(chain: Chain, { raw, tx: { hash } }: SignedTransaction): Promise<Hex> {
  await chain.broadcast(raw).catch((error: unknown) => {
    if (!hasCode(error, 'network-unreachable')) throw error;
    const message = `The node did not answer, and may have taken ${hash}. Look for it before sending again.`;
    throw new RpcError(RPC.disconnected, message);
  });
  return hash;
}

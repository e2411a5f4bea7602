import type { Hex } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import type { Sender } from '../../sending/sender';
import type { TransactionArgs } from '../requests/transaction-args';
import type { SignedTransaction } from '../requests/transaction-json';
import type { Asked } from '../signing-requests';

type Sign = (
  args: TransactionArgs,
  prompt: { signal: AbortSignal } & Pick<Asked, 'warnings' | 'needsPerson'>,
) => Promise<SignedTransaction>;

/** Has another program's transaction signed and sent, and gives its hash. */
export async function sendForCaller(
  sender: Sender,
  chain: Chain,
  args: TransactionArgs,
  withdrawn: AbortSignal,
  sign: Sign,
): Promise<Hex> {
  let signed: SignedTransaction | undefined;
  // A caller who was told "timed out" of a transaction that was sent would send it again.
  const unsent = new AbortController();
  withdrawn.addEventListener('abort', () => signed ?? unsent.abort(withdrawn.reason));

  const { signal } = unsent;
  const nonce = args.nonce === undefined ? undefined : Number(args.nonce);
  const { versions } = await sender.sendForeign(
    chain,
    { from: args.from.address, nonce, signal },
    async ({ nonce, warnings, displaces }, turn = signal) => {
      signed = undefined;
      withdrawn.throwIfAborted();
      // No rule gets to replace what the user sent.
      const needsPerson = displaces !== undefined && !displaces.isForeign;
      signed = await sign(
        { ...args, nonce: BigInt(nonce) },
        { signal: turn, warnings, needsPerson },
      );
      return signed.raw;
    },
  );
  return versions[0].hash;
}

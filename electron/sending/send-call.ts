import type { Transaction } from 'ethers';
import type { SignRequest } from '../signing/request';
import type { Signer } from '../signing/signer';
import type { Chain } from '../chain/chain';
import { priceCall } from './pricing';
import type { Call } from '../chain/reader';
import { buildTransaction, signedCopy } from './transactions';

/**
 * Prices a call, has it approved, and broadcasts it. On a chain with an outbox the user may speed
 * it up, so there it waits and gives the version that was mined; `outbox.send` does not wait.
 */
export async function sendCall(
  signer: Signer,
  chain: Chain,
  call: Call,
  request: Pick<SignRequest, 'account' | 'game' | 'signal' | 'warnings'>,
): Promise<Transaction> {
  const { outbox } = chain;
  if (outbox) {
    const { id } = await outbox.send(signer, chain, call, request);
    return outbox.minedVersion(chain, id, request.signal);
  }

  const { address } = request.account;
  const [nonce, { gasLimit, fees }] = await Promise.all([
    chain.nonce(address, 'pending'),
    priceCall(chain, address, call),
  ]);
  const unsigned = buildTransaction(chain, call, { nonce, gasLimit, fees });
  const signed = await signedCopy(signer, unsigned, { ...request, network: chain.network, chain });
  await chain.broadcast(signed.serialized);
  return signed;
}
